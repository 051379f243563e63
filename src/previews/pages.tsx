import type { JSX } from "preact";
import { everything, type Group, type Scenario } from "./catalog.ts";
import type { Control } from "./controls.ts";
import { fullTitle, type Inspection } from "./frame.tsx";
import { type Place, Shell } from "./shell.tsx";
import { SourceView } from "./source-view.tsx";

const count = (items: readonly unknown[], noun: string): string =>
  `${items.length} ${noun}${items.length === 1 ? "" : "s"}`;

export function IndexPage(place: Place): JSX.Element {
  const { base, groups } = place;
  const all = everything(groups);
  return (
    <Shell {...place} title="Index" path="">
      <div class="bar">
        <h1>Index</h1>
        <a class="button" href={base + all.path}>
          See all on one page
        </a>
      </div>
      <div class="index">
        <p class="note">
          {groups.length > 0
            ? `${count(groups, "component")}, ${count(all.scenarios, "scenario")}`
            : "No previews yet. Pass some: previews(live, { Button: { primary: () => <Button /> } })"}
        </p>
        {groups.map((group) => (
          <div class="card" data-group>
            {group.scenarios[0] && (
              <div class="still" inert>
                <iframe
                  title={fullTitle(group.scenarios[0])}
                  src={`${base}/_still${group.scenarios[0].path}`}
                  sandbox="allow-same-origin"
                  loading="lazy"
                />
              </div>
            )}
            <h2>
              <a href={base + group.path}>{group.title}</a>
            </h2>
            <ul>
              {group.scenarios.map(({ title, path }) => (
                <li data-words={`${group.title} ${title}`}>
                  <a href={base + path}>{title}</a>
                </li>
              ))}
            </ul>
          </div>
        ))}
      </div>
    </Shell>
  );
}

type Props = Place & { entry: Scenario | Group; search: string; inspection?: Inspection };

export function FramePage({ entry, search, inspection, ...place }: Props): JSX.Element {
  const src = `${place.base}/_frame${entry.path}${search}`;
  return (
    <Shell {...place} title={fullTitle(entry)} path={entry.path}>
      <div class="bar">
        <h1>
          {"component" in entry && <span>{entry.component} / </span>}
          {entry.title}
        </h1>
        <Switch name="width" label="Width" options={{ Full: "full", Tablet: "768", Phone: "375" }} />
        <Switch
          name="scheme"
          label="Colour scheme"
          options={{ Auto: "auto", Light: "light", Dark: "dark" }}
        />
        <a id="alone" class="button" href={src} target="_blank" rel="noopener">
          Open alone
        </a>
      </div>
      <div class="stage">
        <div class="viewport">
          <iframe title={fullTitle(entry)} src={src} />
        </div>
      </div>
      {inspection && <Inspector {...inspection} url={place.base + entry.path} />}
    </Shell>
  );
}

function Switch({
  name,
  label,
  options,
}: {
  name: string;
  label: string;
  options: Record<string, string>;
}): JSX.Element {
  return (
    <fieldset class="switch" aria-label={label}>
      {Object.entries(options).map(([text, value], index) => (
        <label>
          <input type="radio" name={name} value={value} checked={index === 0} /> {text}
        </label>
      ))}
    </fieldset>
  );
}

function Inspector({ controls, html, url }: Inspection & { url: string }): JSX.Element {
  return (
    <div class="inspector">
      <section aria-labelledby="controls-title">
        <div class="heading">
          <h2 id="controls-title">Controls</h2>
          {controls.length > 0 && <a href={url}>Reset</a>}
        </div>
        {controls.length === 0 ? (
          <p class="note">
            Give the component a <code>propsSchema</code> to change its props here.
          </p>
        ) : (
          <form id="controls" action={url} autocomplete="off">
            {controls.map((control) => (
              <>
                <label for={control.field}>{control.prop}</label>
                <Field {...control} />
                {control.description && <small>{control.description}</small>}
              </>
            ))}
            <noscript>
              <button type="submit">Apply</button>
            </noscript>
          </form>
        )}
      </section>
      <section aria-labelledby="source-title">
        <div class="heading">
          <h2 id="source-title">HTML</h2>
          <button id="copy" type="button" aria-live="polite">
            Copy
          </button>
        </div>
        <div id="source" tabindex={0}>
          {html === undefined ? (
            <p class="note">This scenario threw an error.</p>
          ) : (
            <SourceView html={html} />
          )}
        </div>
      </section>
    </div>
  );
}

function Field({ field, kind, choices, required, initial, value }: Control): JSX.Element {
  const named = { id: field, name: field, "data-initial": initial };
  if (kind === "string") return <input {...named} type="text" value={value} />;
  if (kind === "number") return <input {...named} type="number" step="any" value={value} />;
  if (kind === "boolean") {
    return (
      <>
        <input type="hidden" name={field} value="false" />
        <input {...named} type="checkbox" value="true" checked={value === "true"} />
      </>
    );
  }
  return (
    <select {...named} value={value}>
      {!required && initial === "" && <option value="">(not set)</option>}
      {choices.map((choice) => (
        <option value={String(choice)}>{String(choice)}</option>
      ))}
    </select>
  );
}
