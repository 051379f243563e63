export default async function richText(root, { signal }) {
  await customElements.whenDefined("trix-editor");
  const field = root.querySelector("textarea");
  const editor = document.createElement("trix-editor");
  editor.setAttribute("aria-label", field.labels[0].textContent);
  field.labels[0].addEventListener("click", () => editor.focus(), { signal });
  field.hidden = true;
  root.append(editor);

  // The textarea is the field: patches and resets set it, and the editor shows it.
  let shown;
  let html;
  const show = () => {
    for (const name of ["aria-invalid", "aria-describedby"])
      editor.setAttribute(name, field.getAttribute(name) ?? "");
    if (field.value === shown) return;
    shown = field.value;
    html = undefined;
    editor.editor.loadHTML(shown);
    html = editor.value;
  };
  show();
  for (const type of ["live:patched", "live:reset"]) document.addEventListener(type, show, { signal });

  // Trix rewrites the HTML that it loads, and that is no edit.
  editor.addEventListener("trix-change", () => {
    if (html === undefined || html === editor.value) return;
    html = editor.value;
    field.value = html;
    shown = field.value;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  });
  editor.addEventListener("blur", () => field.dispatchEvent(new FocusEvent("focusout", { bubbles: true })));
}
