type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement | HTMLButtonElement;

export const isDisabled = (element: Element): boolean =>
  (element.matches("input,select,textarea,button") && !!element.closest("fieldset[disabled]")) ||
  !!element.closest("input[disabled],select[disabled],textarea[disabled],button[disabled]");

function valuesOf(field: Field, submitter: Element | null | undefined): (string | File)[] {
  const input = field as HTMLInputElement;
  if (field.localName === "select") {
    const chosen = [...(field as HTMLSelectElement).options].filter((option) => option.selected);
    return chosen.filter((option) => !option.disabled).map((option) => option.value);
  }
  if (field.type === "file") return [...(input.files ?? [])];
  if (field.type === "checkbox" || field.type === "radio") return input.checked ? [field.value] : [];
  return /^(submit|reset|button|image)$/.test(field.type) && field !== submitter ? [] : [field.value];
}

/** What a browser sends. happy-dom's own gives one choice of a multiple select, and some disabled controls. */
export function entriesOf(form: HTMLFormElement, submitter?: Element | null): [string, string | File][] {
  return [...form.ownerDocument.querySelectorAll<Field>("input,textarea,select,button")]
    .filter((field) => field.form === form && field.name && !isDisabled(field))
    .flatMap((field) =>
      valuesOf(field, submitter).map((value): [string, string | File] => [field.name, value]),
    );
}

/** Where a submit that no script took over goes, and how. */
export async function submission(
  form: HTMLFormElement,
  submitter: Element | null,
): Promise<[url: URL, init: RequestInit]> {
  const setting = (name: string): string | null =>
    submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name);
  const url = new URL(setting("action") ?? "", form.ownerDocument.location.href);
  const entries = entriesOf(form, submitter);
  const texts = new URLSearchParams(
    entries.map(([name, value]) => [name, typeof value === "string" ? value : value.name]),
  );
  if (setting("method")?.toLowerCase() !== "post") {
    url.search = String(texts);
    return [url, {}];
  }
  if (setting("enctype") !== "multipart/form-data") return [url, { method: "POST", body: texts }];
  const body = new FormData();
  for (const [name, value] of entries) {
    if (typeof value === "string") body.append(name, value);
    else body.append(name, new Blob([await value.arrayBuffer()], { type: value.type }), value.name);
  }
  return [url, { method: "POST", body }];
}
