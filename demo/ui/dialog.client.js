export default function dialog(root, { signal }) {
  const element = root.querySelector(":scope > dialog");

  function closeFromButton({ target }) {
    if (target.closest("[data-dialog-close]")?.closest("dialog") === element) element.close();
  }

  // An action's event comes from its instance, which may hold the dialog or be inside it.
  function closeFromAction({ target }) {
    if (target.contains(element) || element.contains(target)) element.close();
  }

  element.addEventListener("click", closeFromButton, { signal });
  document.addEventListener("dialog:close", closeFromAction, { signal });
}
