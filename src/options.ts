import { randomBytes } from "node:crypto";
import type { Context } from "hono";
import type { Bus } from "./changes/bus.ts";
import type { Source } from "./changes/source.ts";
import type { Checked } from "./component/statics.ts";
import type { Viewer } from "./component/types.ts";
import { badOption, badSecret, unknownOption } from "./errors.ts";
import type { Limits } from "./http/limits.ts";
import type { MaybePromise } from "./maybe-promise.ts";
import type { ErrorOrigin, Renderer } from "./render/renderer.ts";

export interface LiveOptions<Components = Record<string, (props: never) => unknown>> {
  /** The database whose commits keep pages current: `sqlite(db, schema)` or `await postgres(db, schema)`. */
  source?: Source;
  /** The live components. The keys are their names in tokens. */
  components: Components & { [Name in keyof Components]: Checked<Components[Name]> };
  /** 32 characters or more. In a list, the first seals and any opens. Required in production. */
  secret: string | readonly string[] | undefined;
  /** Who is making a request. It runs for pages and for every request under the middleware's path. */
  viewer?: (c: Context) => MaybePromise<Viewer | null | undefined>;
  /** Pages rendered by another version reload. */
  version?: string;
  /** Carries broadcasts between servers. PostgreSQL's source is one already. */
  bus?: Bus;
  /** Adds app-wide context providers. A shared render has no `c`. */
  wrap?: Renderer["wrap"];
  /** Replaces some of the bounds on requests, pages and streams. */
  limits?: Partial<Limits>;
  /** The app's public origins, where a proxy hides them. */
  origins?: readonly string[];
  /** Gets errors that no route can be told of. They go to the console unless it is given. */
  onError?: (error: unknown, origin: ErrorOrigin) => unknown;
  /** Wraps each render and action, for tracing. */
  around?: Renderer["around"];
}

const FUNCTIONS = ["viewer", "wrap", "onError", "around"] as const;
const OPTIONS: readonly string[] = [
  "source",
  "components",
  "secret",
  "version",
  "bus",
  "limits",
  "origins",
  ...FUNCTIONS,
];

export function checkOptions(options: LiveOptions): void {
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) throw unknownOption(`createLive({ ${unknown} })`, OPTIONS);
  for (const key of FUNCTIONS) {
    if (options[key] !== undefined && typeof options[key] !== "function") {
      throw badOption(`createLive({ ${key} })`, "a function");
    }
  }
  if (options.source !== undefined && typeof options.source?.listen !== "function") {
    throw badOption("createLive({ source })", "sqlite(db, schema), or postgres(db, schema) with `await`");
  }
  if (options.bus !== undefined && typeof options.bus?.publish !== "function") {
    throw badOption("createLive({ bus })", "redis(url)");
  }
}

/** With no secret in development, each start makes its own, so open pages reload into the new code. */
export function secretsOf(secret: LiveOptions["secret"], development: boolean): [string, ...string[]] {
  if (!secret && development) return [randomBytes(32).toString("base64")];
  const secrets = [secret].flat();
  if (!secrets.length || !secrets.every((item) => typeof item === "string" && item.length >= 32))
    throw badSecret();
  return secrets as [string, ...string[]];
}
