import type { Context } from "hono";
import { type ComponentChildren, type FunctionComponent, h, type JSX } from "preact";
import { LiveError } from "../errors.ts";
import { type Live, LiveScript } from "../index.ts";
import type { Group, Scenario } from "./catalog.ts";
import { applyControls, type Control, controlsOf } from "./controls.ts";

export type Layout = (props: { title: string; children: ComponentChildren }) => unknown;

/** The gallery, as one request reaches it. */
export interface Gallery {
  readonly live: Live;
  readonly c: Context;
  /** Where the gallery is mounted. */
  readonly base: string;
  readonly layout: Layout;
}

/** What the panels below a scenario's frame show. */
export interface Inspection {
  controls: Control[];
  html?: string;
  /** The `link` tags of the components' own CSS, which are not part of `html`. */
  links?: string;
  error?: Error;
}

export function PlainLayout({ title, children }: Parameters<Layout>[0]): JSX.Element {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <LiveScript />
      </head>
      <body>
        <main>{children}</main>
      </body>
    </html>
  );
}

interface SubjectProps {
  scenario: Scenario;
  url: string;
  /** Gets the controls, which only a render can work out. */
  found?: Inspection;
}

// A component, so that a scenario can use what any render can: viewer(), pageUrl(), uid().
async function Subject({ scenario, url, found }: SubjectProps): Promise<ComponentChildren> {
  const jsx = await scenario.render();
  const query = new URL(url).searchParams;
  if (!found && query.size === 0) return jsx;
  const controls = controlsOf(jsx, scenario.component, query);
  if (found) found.controls = controls;
  return applyControls(jsx, scenario.component, controls);
}

/** Renders a scenario with no layout, for its HTML and its controls. */
export async function inspect({ live, c }: Gallery, scenario: Scenario): Promise<Inspection> {
  const found: Inspection = { controls: [] };
  try {
    const html = String(await live.html(c, <Subject scenario={scenario} url={c.req.url} found={found} />));
    found.links = /^(<link rel="stylesheet" href="[^"]*">)*/.exec(html)?.[0] ?? "";
    found.html = html.slice(found.links.length);
  } catch (error) {
    found.error = error instanceof Error ? error : new Error(String(error));
  }
  return found;
}

/** The scenarios of `entry` in the app's layout. They share a page, and so one stream. */
export async function frame(gallery: Gallery, entry: Scenario | Group): Promise<Response> {
  const scenarios = "scenarios" in entry ? entry.scenarios : [entry];
  const errors = new Map<Scenario, Error>();
  // A request names each stylesheet once, so those that an inspection took must be put in the page.
  let links = "";
  const { live, c, base, layout } = gallery;

  const show = (scenario: Scenario): JSX.Element => {
    const error = errors.get(scenario);
    return error ? <Failure error={error} /> : <Subject scenario={scenario} url={c.req.url} />;
  };
  const captioned = (scenario: Scenario): JSX.Element => (
    <div class="live-preview-item">
      <a class="live-preview-caption" href={base + scenario.path} target="_top">
        <b>{scenario.component}</b> {scenario.title}
      </a>
      {show(scenario)}
    </div>
  );
  const page = (): JSX.Element =>
    h(layout as FunctionComponent<{ title: string }>, { title: fullTitle(entry) }, [
      <link rel="stylesheet" href={`${base}/_assets/frame.css`} />,
      links && <div dangerouslySetInnerHTML={{ __html: links }} />,
      <div class="live-preview">{"scenarios" in entry ? scenarios.map(captioned) : show(entry)}</div>,
    ]);

  try {
    return await live.render(c, page());
  } catch (cause) {
    // Find which ones throw, so that the others can still be seen.
    for (const scenario of scenarios) {
      const found = await inspect(gallery, scenario);
      if (found.error) errors.set(scenario, found.error);
      links += found.links ?? "";
    }
    if (errors.size === 0) throw cause;
    return live.render(c, page(), 500);
  }
}

export function fullTitle(entry: Scenario | Group): string {
  return "component" in entry ? `${entry.component}: ${entry.title}` : entry.title;
}

function Failure({ error }: { error: Error }): JSX.Element {
  const production = process.env.NODE_ENV === "production";
  const isOurs = error instanceof LiveError;
  return (
    <pre class="live-preview-error" role="alert">
      {isOurs ? error.message : production ? "This scenario threw an error." : (error.stack ?? error.message)}
    </pre>
  );
}
