import { chromium } from "playwright-core";
import { findChromium, findHeadlessShell } from "../../scripts/system-packages.js";

export function launchChromium(args: string[] = []) {
  const executablePath = findHeadlessShell() ?? findChromium();
  if (!executablePath) throw new Error("Chromium was not found. Run `npm test`, or set CHROMIUM_PATH.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", ...args] });
}
