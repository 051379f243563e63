// The client's size, and what each part adds to it: the gzipped size with the part, less that without.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { build, type OnResolveArgs, type OnResolveResult } from "esbuild";
import { CLIENT } from "../../src/http/client.generated.ts";
import type { Figures } from "../support/measure.ts";

const PARTS: Record<string, string[]> = {
  Idiomorph: ["idiomorph"],
  Patching: ["patch", "morph", "match", "shape", "attributes", "controls", "text", "move"],
  Forms: ["forms", "entries", "upload"],
  ClientState: ["state", "bindings", "bound-controls", "url-state", "persist", "hidden-slots"],
};

async function sizeWithout(modules: readonly string[]): Promise<number> {
  function leaveOut({ path }: OnResolveArgs): OnResolveResult | undefined {
    const name = path.replace(/^\.\/|\.ts$/g, "");
    return modules.includes(name) ? { path: "x", external: true } : undefined;
  }
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("../../client/index.ts", import.meta.url))],
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
    plugins: [{ name: "leave-out", setup: ({ onResolve }) => onResolve({ filter: /./ }, leaveOut) }],
  });
  // The imports that stand for what was left out are no part of the rest.
  return gzipSync(outputFiles[0]?.text.replace(/import[^"()]*"x";/g, "") ?? "").length;
}

export default async function client(): Promise<Figures> {
  for (const name of Object.values(PARTS).flat()) {
    if (name !== "idiomorph" && !existsSync(new URL(`../../client/${name}.ts`, import.meta.url)))
      throw new Error(`There is no client/${name}.ts. Correct PARTS in bench/client/index.ts.`);
  }
  const figures: Figures = {
    clientGzipBytes: gzipSync(CLIENT).length,
    clientBrotliBytes: brotliCompressSync(CLIENT).length,
  };
  const whole = await sizeWithout([]);
  for (const [name, modules] of Object.entries(PARTS)) {
    // Only the patching modules import idiomorph.
    const base = name === "Patching" ? await sizeWithout(["idiomorph"]) : whole;
    figures[`client${name}Bytes`] = base - (await sizeWithout(modules));
  }
  return figures;
}
