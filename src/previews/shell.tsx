import type { ComponentChildren, JSX } from "preact";
import { type Entry, everything, type Group } from "./catalog.ts";

/** What every page of the gallery is given. */
export interface Place {
  /** Where the gallery is mounted. */
  base: string;
  groups: readonly Group[];
  /** When this server's gallery was made. A page reloads when it hears of a later one. */
  started: string | undefined;
}

type Props = Place & { title: string; path: string; children: ComponentChildren };

/** The gallery's own page, which loads none of the app's styles. */
export function Shell({ base, groups, started, title, path, children }: Props): JSX.Element {
  const link = (entry: Entry): JSX.Element => (
    <a href={base + entry.path || "/"} aria-current={entry.path === path ? "page" : undefined}>
      {entry.title}
    </a>
  );
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="robots" content="noindex" />
        <title>{`${title} · Previews`}</title>
        <link rel="icon" href={`${base}/_assets/icon.svg`} />
        <link rel="stylesheet" href={`${base}/_assets/gallery.css`} />
        <script type="module" src={`${base}/_assets/gallery.js`} />
      </head>
      <body data-started={started}>
        <a class="skip" href="#main">
          Skip to the preview
        </a>
        <header>
          <a href={base || "/"}>
            <img src={`${base}/_assets/icon.svg`} alt="" width="24" height="24" /> Previews
          </a>
          <button type="button" popovertarget="sidebar">
            Browse
          </button>
        </header>
        <nav id="sidebar" popover="auto" aria-label="Previews">
          <search>
            <input
              id="filter"
              type="search"
              aria-label="Filter"
              placeholder="Filter (press /)"
              autocomplete="off"
            />
          </search>
          {link({ title: "Index", path: "" })}
          {link(everything(groups))}
          <ul>
            {groups.map((group) => (
              <li data-group>
                {link(group)}
                <ul>
                  {group.scenarios.map((scenario) => (
                    <li data-words={`${group.title} ${scenario.title}`}>{link(scenario)}</li>
                  ))}
                </ul>
              </li>
            ))}
          </ul>
          <p id="no-match" class="note" role="status" />
        </nav>
        <main id="main">{children}</main>
      </body>
    </html>
  );
}
