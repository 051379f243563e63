export function log(line) {
  window.lines ??= [];
  window.lines.push(line);
}

log("loaded");
