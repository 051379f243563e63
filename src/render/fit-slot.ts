import { h } from "preact";
import { renderToString } from "preact-render-to-string";
import { isChild, type Place, type Template } from "./template.ts";

// Passed JSX is rendered with its writer, before it is known where the wrapper will put it. Only an `svg`
// or a `select` around it would have changed its HTML, so those changes are made here, to the text.

const ATTRIBUTE = / ([^\s=/>]+)(="[^"]*")?/g;
const TAG = /<[a-z][^\s/>]*(?: [^\s=/>]+(?:="[^"]*")?)*/gi;
const OPTION = /<option((?: [^\s=/>]+(?:="[^"]*")?)*)>([^<]*)/g;

/** The name that Preact writes in an `svg`. */
function svgName(name: string): string {
  if (!/^[a-z]+[A-Z]\w*$/.test(name)) return name;
  return /<g ([^=]+)=/.exec(renderToString(h("svg", null, h("g", { [name]: "1" }))))?.[1] ?? name;
}

const inSvg = (html: string): string =>
  html.replace(TAG, (tag) => tag.replace(ATTRIBUTE, (_, name, value = "") => ` ${svgName(name)}${value}`));

function inSelect(html: string, chosen: readonly string[]): string {
  const escaped = chosen.map((value) => renderToString(value as never));
  return html.replace(OPTION, (option, attributes: string, text: string) => {
    const found = new Map([...attributes.matchAll(ATTRIBUTE)].map(([, name, value]) => [name, value]));
    const value = found.has("value") ? (found.get("value")?.slice(2, -1) ?? "") : text;
    return escaped.includes(value) && !found.has("selected")
      ? `<option${attributes} selected>${text}`
      : option;
  });
}

/** A slot's HTML, and its live components, as they would have been if written where they are shown. */
export function fitSlot(template: Template, { svg, select }: Place): Template {
  if (!svg && !select) return template;
  return {
    ...template,
    parts: template.parts.map((part) => (select ? inSelect(part, select) : inSvg(part))),
    holes: template.holes.map((hole) =>
      isChild(hole) ? { ...hole, place: { ...hole.place, svg, select } } : hole,
    ),
  };
}
