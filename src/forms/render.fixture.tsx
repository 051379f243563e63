import { Window } from "happy-dom";
import type { VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { z } from "zod";
import { type Form, form } from "./index.ts";

const { document } = new Window();

export function parse(jsx: VNode): HTMLElement {
  const root = document.createElement("div");
  root.innerHTML = renderToString(jsx);
  return root as unknown as HTMLElement;
}

/** A form of these fields, for an ordinary route. */
export const formOf = (fields: z.ZodRawShape, options: object = {}, build = form) =>
  build(z.object(fields), { url: "/", id: "f", ...options }) as unknown as Form;

export const attributesOf = (element: Element | null) =>
  Object.fromEntries([...(element?.attributes ?? [])].map(({ name, value }) => [name, value]));

export const textsOf = (root: Element, selector: string) =>
  [...root.querySelectorAll(selector)].map((element) => element.textContent?.trim());
