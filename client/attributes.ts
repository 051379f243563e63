import { attributeOf } from "./shape.ts";

const words = (text: string | undefined): string[] => text?.match(/\S+/g) ?? [];

function declarations(text: string | undefined): CSSStyleDeclaration {
  const { style } = document.createElement("div");
  style.cssText = text ?? "";
  return style;
}

/** Applies the server's change to one attribute. `source` is the newly parsed element. */
export function changeAttribute(
  element: Element,
  source: Element,
  name: string,
  before: string | undefined,
  after: string | undefined,
): void {
  const shared = attributeOf(element, name) !== (before ?? null);
  if (shared && name === "class") {
    // Scripts add classes of their own, so only those that the server added or dropped change.
    const [had, has] = [words(before), words(after)];
    element.classList.remove(...had.filter((word) => !has.includes(word)));
    element.classList.add(...has.filter((word) => !had.includes(word)));
  } else if (shared && name === "style") {
    const { style } = element as HTMLElement;
    const [had, has] = [declarations(before), declarations(after)];
    for (const property of [...Array.from(had), ...Array.from(has)]) {
      const value = has.getPropertyValue(property);
      if (value !== had.getPropertyValue(property))
        style.setProperty(property, value, has.getPropertyPriority(property));
    }
  } else if (after !== undefined) {
    // `setAttribute` would drop a namespace, and refuses names such as `@click`.
    element.setAttributeNode(source.getAttributeNode(name)?.cloneNode() as Attr);
  } else if (name === "open" && element.localName === "dialog") {
    // Removing the attribute alone would leave a modal's page inert.
    (element as HTMLDialogElement).close();
  } else {
    element.removeAttribute(name);
  }
}
