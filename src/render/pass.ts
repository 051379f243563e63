import type { Context } from "hono";
import type { Dependency } from "../changes/change.ts";
import type { Source } from "../changes/source.ts";
import type { Surroundings } from "../component/scope.ts";
import type { Viewer } from "../component/types.ts";
import type { MaybePromise } from "../maybe-promise.ts";
import type { Cursor, Values } from "../protocol.ts";
import type { Renderer } from "./renderer.ts";
import { RowLoader } from "./row-loader.ts";
import type { Opened, ServerState } from "./snapshot.ts";
import { Tokens, viewerText } from "./tokens.ts";

/** Whom a pass is for. */
export interface Audience {
  /** Where the middleware is mounted. */
  readonly path: string;
  readonly viewer: Viewer | undefined;
  /** The page's query string. */
  readonly search: string;
  readonly c?: Context;
}

/** What the client holds of an instance, opened. */
export interface Known {
  readonly snapshot?: Opened;
  /** The token of `snapshot`, when it holds no other instance. */
  readonly soleToken?: string;
  readonly state?: ServerState;
  /** Unchecked. */
  readonly client?: Values;
}

/** A form that failed with JavaScript off, to be shown again as it was sent. */
export interface Replay {
  /** The path of the instance that its action ran on. */
  readonly path: string;
  readonly state: ServerState | undefined;
  readonly client: Values | undefined;
  /** The path of the instance that wrote the form, the form's name there, and what it remembers. */
  readonly writer: string;
  readonly form: string;
  readonly formState: unknown;
  readonly fields: readonly (readonly [string, unknown])[];
  readonly errors: readonly { message: string; field?: string }[];
}

const NONE_KNOWN: ReadonlyMap<string, Known> = new Map();

/** One look at the database for one viewer: whatever runs in it shares loaded rows and `cached` results. */
export class Pass implements Surroundings {
  readonly viewer: Viewer | undefined;
  readonly source: Source | undefined;
  cache = new Map<unknown, unknown>();
  rows = new RowLoader();
  /** Stylesheets that its HTML needs. */
  readonly css = new Set<string>();
  sawUncommitted = false;
  sharedBy: string | undefined;
  /** The feed's position before anything was read. */
  position: number;
  /** What its tokens are stamped with. */
  cursor: Cursor;
  known: ReadonlyMap<string, Known> = NONE_KNOWN;
  /** It makes a page, not a patch. */
  first = false;
  /** Rows that parents hand over may be uncommitted, so they are loaded again. */
  distrustsRows = false;
  /** Rows and shared renders that were read before this `moment()` won't do. */
  freshAfter = 0;
  replay: Replay | undefined;
  /** Only these descendants are rendered, and none is taken as unchanged. */
  only: ReadonlySet<string> | undefined;
  instances = 0;
  /** A live component threw, and its place shows why. */
  showsFailure = false;
  /** The Preact context that `wrap` provides. */
  context: MaybePromise<object> | undefined;
  /** What the providers read, which any instance may show. */
  wrapDependencies: ReadonlySet<Dependency> | undefined;
  #tokens: Tokens | undefined;

  constructor(
    readonly renderer: Renderer,
    readonly audience: Audience,
  ) {
    this.viewer = audience.viewer;
    this.source = renderer.source;
    this.position = renderer.feed.position;
    this.cursor = renderer.feed.cursor;
  }

  get tokens(): Tokens {
    this.#tokens ??= tokensFor(this.renderer, this.audience);
    return this.#tokens;
  }
}

export const tokensFor = (renderer: Renderer, { path, viewer }: Audience): Tokens =>
  new Tokens(renderer, { path, viewer: viewerText(viewer?.id) });

/** Runs `work` on committed data alone: again, in a new pass, if a transaction opened while it ran. */
export async function committed<T>(
  renderer: Renderer,
  audience: Audience,
  work: (pass: Pass) => MaybePromise<T>,
): Promise<T> {
  for (let distrustsRows = false; ; distrustsRows = true) {
    const open = renderer.source?.settle();
    if (open) await open;
    const pass = new Pass(renderer, audience);
    pass.distrustsRows = distrustsRows || open !== undefined;
    const result = await work(pass);
    if (!pass.sawUncommitted) return result;
  }
}
