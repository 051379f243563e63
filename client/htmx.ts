import { HANDLERS_ATTRIBUTE } from "../src/protocol.ts";
import { matches } from "./shape.ts";

const OURS = `form[${HANDLERS_ATTRIBUTE}*="submit/"],a[href][${HANDLERS_ATTRIBUTE}*="click/"]`;

/** `hx-boost` sends forms and follows links even when their default is prevented, which would run an action twice. */
export function restrainBoost(): void {
  // As htmx 2 and htmx 4 name it.
  for (const type of ["htmx:beforeRequest", "htmx:before:request"])
    addEventListener(type, (event) => {
      // For an element that has left the page, htmx fires it at the document.
      if (event.target !== document && matches(event.target as Element, OURS)) event.preventDefault();
    });
}
