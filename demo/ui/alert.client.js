export default function alert(root, { signal }) {
  let timer;

  // Hidden, not removed: the server still renders it, and a patch leaves a script's attribute alone.
  function dismiss() {
    root.hidden = true;
  }

  function wait() {
    clearTimeout(timer);
    const delay = Number(root.dataset.dismissAfter);
    if (delay) timer = setTimeout(() => root.matches(":hover, :focus-within") || dismiss(), delay);
  }

  // A patch that brings a new message reuses this element.
  const observer = new MutationObserver(() => {
    root.hidden = false;
    wait();
  });
  observer.observe(root, { subtree: true, childList: true, characterData: true });

  root.addEventListener("click", ({ target }) => target.closest("[data-dismiss]") && dismiss(), { signal });
  root.addEventListener("pointerleave", wait, { signal });
  root.addEventListener("focusout", wait, { signal });
  signal.addEventListener("abort", () => {
    observer.disconnect();
    clearTimeout(timer);
  });
  wait();
}
