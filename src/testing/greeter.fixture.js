export default function greet(root, { signal }) {
  document.title = "Started";
  root.addEventListener("click", () => setTimeout(() => root.classList.add("greeted"), 60_000), { signal });
}
