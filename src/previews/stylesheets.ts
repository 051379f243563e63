// Text and not files, so that the gallery still works in an app that is bundled.

export const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
<rect width="24" height="24" rx="6" fill="#5b50e8"/>
<g fill="#fff"><rect x="5" y="5" width="6" height="6" rx="1.5"/><circle cx="16" cy="8" r="3"/>
<rect x="5" y="13" width="14" height="6" rx="1.5" opacity=".6"/></g></svg>`;

/** Loaded beside the app's styles, so it touches only its own classes and sets nothing that a scenario inherits. */
export const FRAME_CSS = `
.live-preview { padding: 24px }
.live-preview-item + .live-preview-item { margin-top: 28px }
.live-preview-caption {
  display: flex; align-items: center; gap: 6px; min-height: 24px; margin-bottom: 12px;
  font: 13px system-ui, sans-serif; color: inherit; text-decoration: none;
}
.live-preview-caption:hover { text-decoration: underline }
.live-preview-caption::after { content: ""; flex: 1; margin-left: 6px; border-top: 1px solid; opacity: .12 }
.live-preview-error {
  margin: 0; padding: 14px 16px; border: 1px solid #f3b4bd; border-radius: 8px; background: #fff1f3; color: #94122b;
  font: 13px/1.6 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere;
}
@media (width < 480px) { .live-preview { padding: 16px } }
`;

export const GALLERY_CSS = `
:root {
  color-scheme: light dark;
  --canvas: light-dark(#f1f2f6, #090a0e);
  --surface: light-dark(#fff, #14161d);
  --sunken: light-dark(#f1f2f6, #20232e);
  --line: light-dark(#e1e3ea, #2a2d3a);
  --ink: light-dark(#191b26, #eceef5);
  --muted: light-dark(#5c6075, #a3a8bd);
  --accent: light-dark(#4a3fd1, #b0acff);
  --tint: light-dark(#eeedfd, #27254a);
  --mono: ui-monospace, Menlo, Consolas, "Liberation Mono", monospace;
  accent-color: var(--accent);
}
* { box-sizing: border-box; scrollbar-width: thin }
[hidden] { display: none !important }
:focus-visible, .switch label:has(:focus-visible) { outline: 2px solid var(--accent); outline-offset: -2px }
body {
  display: grid; grid-template: auto minmax(0, 1fr) / 240px minmax(0, 1fr); height: 100dvh; margin: 0;
  background: var(--surface); color: var(--ink);
  font: 14px/1.5 -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, "Liberation Sans", sans-serif;
}
h1, h2, p, ul, pre { margin: 0; padding: 0 }
ul { list-style: none }
a { color: inherit; text-decoration: none }
code, pre { font: 12.5px/1.7 var(--mono) }
button, .button, input, select {
  min-height: 30px; padding: 4px 10px; border: 1px solid var(--line); border-radius: 7px;
  background: var(--surface); color: inherit; font: inherit; font-size: 13px;
}
button, .button { cursor: pointer; white-space: nowrap }
button:hover, .button:hover { background: var(--sunken) }
::placeholder, .note { color: var(--muted) }
.skip { position: absolute; top: 8px; left: 8px; z-index: 1; padding: 8px 12px; background: var(--tint) }
.skip:not(:focus) { translate: 0 -200% }

header { display: flex; align-items: center; justify-content: space-between; height: 56px; padding: 0 16px }
header a { display: flex; align-items: center; gap: 10px; font-size: 15px; font-weight: 600 }
nav { padding: 0 10px 24px; scroll-padding: 56px 0 24px; border: 0; background: var(--surface); color: inherit }
nav search { position: sticky; top: 0; display: block; padding: 2px 0 10px; background: var(--surface) }
nav input { width: 100%; padding: 7px 10px; background: var(--sunken) }
nav a { display: block; padding: 4px 10px; border-radius: 6px; overflow-wrap: anywhere }
nav a:hover { background: var(--sunken) }
nav [data-group] { margin-top: 10px }
nav [data-group] > a { font-weight: 600 }
nav ul ul { margin-left: 12px; padding-left: 6px; border-left: 1px solid var(--line); color: var(--muted) }
nav a[aria-current] { background: var(--tint); color: var(--accent) }
nav .note { padding: 10px }

main { display: flex; flex-direction: column; min-width: 0; background: var(--canvas) }
.bar {
  display: flex; flex-wrap: wrap; align-items: center; gap: 8px 12px; padding: 12px 20px;
  border-bottom: 1px solid var(--line); background: var(--surface);
}
h1 { margin-right: auto; font-size: 16px; font-weight: 600; line-height: 32px }
h1 span { color: var(--muted); font-weight: 400 }
.switch { display: flex; margin: 0; padding: 2px; border: 0; border-radius: 8px; background: var(--sunken) }
.switch label { position: relative; padding: 4px 10px; border-radius: 6px; color: var(--muted); font-size: 13px }
.switch label:has(:checked) { background: var(--surface); color: var(--ink); box-shadow: 0 0 0 1px var(--line) }
.switch input { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; opacity: 0; cursor: pointer }

.index {
  display: grid; grid-template-columns: repeat(auto-fill, minmax(240px, 1fr)); grid-auto-rows: max-content;
  gap: 16px; padding: 20px; overflow: auto;
}
.index > .note { grid-column: 1 / -1 }
.card { position: relative; border: 1px solid var(--line); border-radius: 12px; background: var(--surface) }
.card:hover { box-shadow: 0 4px 16px #0002 }
.still { height: 132px; overflow: hidden; border-bottom: 1px solid var(--line); border-radius: 11px 11px 0 0 }
.still iframe { width: 133.34%; height: 300%; scale: .75; transform-origin: 0 0 }
.card h2 { margin: 12px 16px 10px; font-size: 15px; overflow-wrap: anywhere }
/* The heading's link covers the card, under the scenarios' own. */
.card h2 a::after { content: ""; position: absolute; inset: 0 }
.card ul { display: flex; flex-wrap: wrap; gap: 6px; margin: 0 16px 16px }
.card li { position: relative }
.card li a { display: block; padding: 3px 10px; border-radius: 14px; background: var(--sunken); font-size: 13px }
.card a:hover { color: var(--accent) }
.card li a:hover { background: var(--tint) }

.stage {
  display: flex; flex: 1; min-height: 200px; padding: 20px; overflow: auto;
  background: radial-gradient(var(--line) 1px, transparent 1.5px) 0 0 / 16px 16px;
}
.viewport {
  flex: none; width: 100%; min-width: 240px; margin: 0 auto; overflow: hidden; resize: horizontal;
  border-radius: 10px; box-shadow: 0 0 0 1px var(--line), 0 4px 16px #0001;
}
iframe { display: block; width: 100%; height: 100%; border: 0; background: Canvas }
main:has([name="width"][value="768"]:checked) .viewport { width: 768px }
main:has([name="width"][value="375"]:checked) .viewport { width: 375px }
/* A frame's prefers-color-scheme follows the color-scheme of its element. */
main:has([name="scheme"][value="light"]:checked) iframe { color-scheme: light }
main:has([name="scheme"][value="dark"]:checked) iframe { color-scheme: dark }

.inspector { background: var(--surface) }
.inspector section { display: flex; flex-direction: column; min-height: 0; border-top: 1px solid var(--line) }
.heading { display: flex; flex: none; align-items: center; justify-content: space-between; height: 44px; padding: 0 20px }
.heading h2 { color: var(--muted); font-size: 11px; letter-spacing: .07em; text-transform: uppercase }
.heading :is(a, button) { padding: 4px 0; border: 0; background: none; color: var(--accent); font-size: 13px }
.heading + * { padding: 0 20px 16px; overflow: auto }
#controls { display: grid; grid-template-columns: auto minmax(0, 1fr); align-items: center; gap: 8px 16px }
#controls label { font: 12.5px var(--mono) }
#controls [type="checkbox"] { width: 16px; min-height: 24px; margin: 0 }
#controls small { grid-column: 2; margin-top: -4px; color: var(--muted) }
.line { display: flex }
.line code { min-width: 0; white-space: pre-wrap; overflow-wrap: anywhere }
.tag { color: var(--accent) }
.name { color: var(--muted) }
.value { color: light-dark(#0a6b47, #7fd6b0) }

@media (width >= 800px) {
  header button { display: none }
  nav { position: static; display: block; grid-area: 2 / 1; width: auto; height: auto; margin: 0 }
  main { grid-area: 1 / 2 / 3; border-left: 1px solid var(--line) }
  .inspector { display: grid; grid-template: minmax(0, 1fr) / minmax(240px, 1fr) minmax(0, 2fr); height: 34vh }
  .inspector section + section { border-left: 1px solid var(--line) }
}
@media (width < 800px) {
  body { display: block; height: auto }
  header { border-bottom: 1px solid var(--line) }
  nav { width: min(300px, 85vw); height: 100dvh; margin: 0 0 0 auto }
  nav search { padding-top: 12px }
  nav::backdrop { background: #0007 }
  nav a { padding-block: 8px }
  main { min-height: calc(100dvh - 56px) }
  h1 { width: 100% }
  .switch:has([name="width"]) { display: none }
  .bar, .index { padding-inline: 16px }
  .stage { min-height: 55dvh; padding: 12px }
}
`;
