export default function dialog(root, { signal }) {
  const element = root.querySelector(":scope > dialog");

  function closeFromButton({ target }) {
    if (target.closest("[data-dialog-close]")?.closest("dialog") === element) element.close();
  }

  // An action's event comes from its instance, which may hold the dialog or be inside it.
  function closeFromAction({ target }) {
    if (target.contains(element) || element.contains(target)) element.close();
  }

  function openFromButton({ target }) {
    if (target.closest('[command="show-modal"]')?.getAttribute("commandfor") === element.id)
      element.showModal();
  }

  // Browsers that know `commandfor` open it themselves, with or without JavaScript.
  if (!("commandForElement" in HTMLButtonElement.prototype)) {
    document.addEventListener("click", openFromButton, { signal });
  }
  element.addEventListener("click", closeFromButton, { signal });
  document.addEventListener("dialog:close", closeFromAction, { signal });
}
