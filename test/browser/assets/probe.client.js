import { log } from "./log.client.js";

export default function probe(root, { signal }) {
  log(`start ${root.title}`);
  root.append(document.createElement("canvas"));
  signal.addEventListener("abort", () => log(`stop ${root.title}`));
}
