// The client's size, and what each part adds to it: the gzipped size with the part, less that without.
import { fileURLToPath } from "node:url";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { build } from "esbuild";
import { CLIENT } from "../../src/http/client.generated.ts";
import type { Figures } from "../support/measure.ts";

const PARTS: Record<string, string[]> = {
  Idiomorph: ["idiomorph"],
  Patching: ["patch", "morph", "match", "shape", "attributes", "controls", "text", "move"],
  Forms: ["forms", "upload"],
  ClientState: ["state", "bindings", "bound-controls", "url-state", "persist", "hidden-slots"],
};

async function sizeWithout(modules: readonly string[]): Promise<number> {
  const isLeftOut = (path: string): boolean => modules.includes(path.replace(/^\.\/|\.ts$/g, ""));
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("../../client/index.ts", import.meta.url))],
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
    plugins: [
      {
        name: "leave-out",
        setup: ({ onResolve }) =>
          onResolve({ filter: /./ }, ({ path }) =>
            isLeftOut(path) ? { path: "x", external: true } : undefined,
          ),
      },
    ],
  });
  // The imports that stand for what was left out are no part of the rest.
  return gzipSync(outputFiles[0]?.text.replace(/import[^"()]*"x";/g, "") ?? "").length;
}

export default async function client(): Promise<Figures> {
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
