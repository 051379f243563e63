import { HANDLERS_ATTRIBUTE } from "../src/protocol.ts";

const OURS = `form[${HANDLERS_ATTRIBUTE}*="submit/"],a[href][${HANDLERS_ATTRIBUTE}*="click/"]`;

/** `hx-boost` sends forms and follows links even when their default is prevented, which would run an action twice. */
export function restrainBoost(): void {
  // As htmx 2 and htmx 4 name it.
  for (const type of ["htmx:beforeRequest", "htmx:before:request"])
    addEventListener(type, (event) => {
      if (Element.prototype.matches.call(event.target, OURS)) event.preventDefault();
    });
}
