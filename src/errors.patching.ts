import { LiveError } from "./errors.ts";

export const notJavaScript = (file: string): LiveError =>
  new LiveError(
    "not-javascript",
    `script() would send ${file} to browsers as it is, and they can't run it. Write it as a .js module, or name the file that your build makes from it.`,
  );

export const importCycle = (files: readonly string[]): LiveError =>
  new LiveError(
    "import-cycle",
    `script() names each file by its content, so its imports can't form a circle: ${files.join(" imports ")}. Move what they share to a file of its own.`,
  );
