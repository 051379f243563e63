import { attributeOf, styleOf } from "./shape.ts";

export const words = (text = ""): string[] => text.match(/\S+/g) ?? [];

function declarations(text = ""): CSSStyleDeclaration {
  const { style } = document.createElement("div");
  style.cssText = text;
  return style;
}

/** Applies the server's change to one attribute. `source` is the newly parsed element. */
export function changeAttribute(element: Element, source: Element, name: string, before?: string): void {
  const attribute = source.getAttributeNode(name);
  const after = attribute?.value;
  const shared = attributeOf(element, name) !== (before ?? null);
  if (shared && name === "class") {
    // Scripts add classes of their own, so only those that the server added or dropped change.
    const [had, has] = [words(before), words(after)];
    element.classList.remove(...had.filter((word) => !has.includes(word)));
    element.classList.add(...has.filter((word) => !had.includes(word)));
  } else if (shared && name === "style") {
    const [had, has] = [declarations(before), declarations(after)];
    // By the names as written, since the parts of a shorthand that holds `var()` all read as empty.
    for (const property of `${before};${after}`.match(/[\w-]+(?=\s*:)/g) ?? []) {
      const value = has.getPropertyValue(property);
      if (value !== had.getPropertyValue(property))
        styleOf(element).setProperty(property, value, has.getPropertyPriority(property));
    }
  } else if (attribute) {
    // `setAttribute` would drop a namespace, and refuses names such as `@click`.
    element.setAttributeNode(attribute.cloneNode() as Attr);
  } else if (name === "open" && element.localName === "dialog") {
    // Removing the attribute alone would leave a modal's page inert.
    (element as HTMLDialogElement).close();
  } else {
    element.removeAttribute(name);
  }
}
