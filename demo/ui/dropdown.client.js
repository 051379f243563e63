export default function dropdown(root, { signal }) {
  const menu = root.querySelector('[role="menu"]');
  const trigger = root.querySelector("[popovertarget]");
  const items = () => [...menu.querySelectorAll('[role="menuitem"]:not(:disabled)')];
  const isOpen = () => menu.matches(":popover-open");

  function itemFor(key) {
    const all = items();
    const at = all.indexOf(document.activeElement);
    const following = [...all.slice(at + 1), ...all];
    if (key === "ArrowDown") return following[0];
    if (key === "ArrowUp") return all.at(Math.max(at, 0) - 1);
    if (!isOpen()) return;
    if (key === "Home") return all[0];
    if (key === "End") return all.at(-1);
    const initial = (item) => item.textContent.trim()[0]?.toLowerCase();
    return following.find((item) => initial(item) === key.toLowerCase());
  }

  function onKeydown(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Tab" && isOpen()) return close();
    if (event.key === " " && event.target.matches('a[role="menuitem"]')) {
      event.preventDefault();
      return event.target.click();
    }
    const item = itemFor(event.key);
    if (!item) return;
    event.preventDefault();
    if (!isOpen()) trigger.click();
    item.focus();
  }

  function close() {
    trigger.focus();
    menu.hidePopover();
  }

  function onToggle() {
    if (isOpen() && !menu.contains(document.activeElement)) items()[0]?.focus();
  }

  root.addEventListener("keydown", onKeydown, { signal });
  menu.addEventListener("toggle", onToggle, { signal });
  menu.addEventListener("click", ({ target }) => target.closest('[role="menuitem"]') && close(), { signal });
}
