// Text and not a file, so that the gallery still works in an app that is bundled.
export const GALLERY_SCRIPT = String.raw`
const find = (selector, root = document) => root.querySelector(selector);
const findAll = (selector) => [...document.querySelectorAll(selector)];
const remember = (key, value) => sessionStorage.setItem("live-previews:" + key, value);
const recall = (key) => sessionStorage.getItem("live-previews:" + key);

const sidebar = find("#sidebar");
const filter = find("#filter");

function applyFilter() {
  const words = filter.value.toLowerCase().split(/\s+/);
  for (const item of findAll("[data-words]")) {
    item.hidden = !words.every((word) => item.dataset.words.toLowerCase().includes(word));
  }
  for (const group of findAll("[data-group]")) group.hidden = !find("[data-words]:not([hidden])", group);
  find("#no-match").textContent = filter.value && !firstMatch() ? "Nothing matches." : "";
}

function firstMatch() {
  return find("[data-words]:not([hidden]) a", sidebar);
}

filter.addEventListener("input", applyFilter);
filter.addEventListener("keydown", ({ key, isComposing }) => {
  if (key === "Enter" && !isComposing) firstMatch()?.click();
});

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.target.matches("select, input:not([type=radio], [type=checkbox])")) return;
  if (event.key === "/") {
    event.preventDefault();
    if (!sidebar.offsetWidth) sidebar.showPopover();
    filter.focus();
  }
  const step = { j: 1, k: -1 }[event.key];
  const links = findAll("#sidebar [data-words] a, #sidebar [aria-current]");
  if (step) links[links.indexOf(find("[aria-current]", sidebar)) + step]?.click();
});

sidebar.scrollTop = Number(recall("scroll"));
find("[aria-current]", sidebar).scrollIntoView({ block: "nearest" });
addEventListener("pagehide", () => remember("scroll", sidebar.scrollTop));

for (const radio of findAll(".switch input")) {
  if (recall(radio.name) === radio.value) radio.checked = true;
  radio.addEventListener("change", () => {
    remember(radio.name, radio.value);
    // Dragging the frame's corner sets a width that would outrank the switch.
    if (radio.name === "width") find(".viewport").removeAttribute("style");
  });
}

const controls = find("#controls");
let latest;

async function applyControls() {
  const query = new URLSearchParams();
  for (const field of findAll("#controls [data-initial]")) {
    const value = field.type === "checkbox" ? String(field.checked) : field.value;
    if (value !== field.dataset.initial) query.set(field.name, value);
  }
  const url = new URL(controls.action);
  url.search = query;
  latest = url;
  const response = await fetch(url).catch(() => undefined);
  const page = new DOMParser().parseFromString((await response?.text()) ?? "", "text/html");
  if (latest !== url) return;
  const source = find("#source", page);
  if (!source) return location.assign(url);
  history.replaceState(null, "", url);
  find("#source").replaceChildren(...source.childNodes);
  find("#alone").href = find("#alone", page).getAttribute("href");
  // Setting src would add a step to the history for each change.
  find("iframe").contentWindow.location.replace(find("#alone").href);
}

let typing;
controls?.addEventListener("input", ({ target }) => {
  clearTimeout(typing);
  typing = setTimeout(applyControls, target.matches("select, [type=checkbox]") ? 0 : 150);
});
controls?.addEventListener("submit", (event) => event.preventDefault());

const copy = find("#copy");
copy?.addEventListener("click", async () => {
  try {
    await navigator.clipboard.writeText(findAll("#source .line").map((line) => line.textContent).join("\n"));
    copy.textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(find("#source"));
    copy.textContent = "Selected";
  }
  setTimeout(() => (copy.textContent = "Copy"), 1500);
});

// Only a later start counts, and each once, so that several servers behind one address cause no loop.
async function watchForRestart() {
  if (!document.hidden) {
    const response = await fetch(new URL("started", import.meta.url)).catch(() => undefined);
    const started = Number(await response?.text().catch(() => undefined));
    if (started > Math.max(document.body.dataset.started, recall("started"))) {
      remember("started", started);
      return location.reload();
    }
  }
  setTimeout(watchForRestart, 1000);
}
if (document.body.dataset.started) setTimeout(watchForRestart, 1000);
`;
