// What the server and the client agree on. docs/protocol.md tells it in prose.

export const DEFAULT_PATH = "/_live";

/** On every reply of ours, to tell it from a proxy's or a sign-in page's. */
export const REPLY_HEADER = "x-live";

/** The form field that holds a form's token, or the JSON of a request with files. */
export const LIVE_FIELD = "_live";

export const INSTANCE_ATTRIBUTE = "data-live-id";
export const HANDLERS_ATTRIBUTE = "data-live-on";
export const BINDINGS_ATTRIBUTE = "data-live-bind";
export const KEY_ATTRIBUTE = "data-live-key";
export const CSS_ATTRIBUTE = "data-live-css";
export const SCRIPT_ATTRIBUTE = "data-live-script";
export const IGNORE_ATTRIBUTE = "data-live-ignore";
export const SHOWS_ERRORS_ATTRIBUTE = "data-live-shows-errors";
export const VALIDATE_ATTRIBUTE = "data-live-validate";
export const PROGRESS_ATTRIBUTE = "data-live-progress";
export const CANCEL_ATTRIBUTE = "data-live-cancel";

/** Starts the comment that stands for an instance with no element. */
export const COMMENT_PREFIX = "live ";

/** A token starts with the ids of the instances that it holds, each this long, and a dot. */
export const ID_LENGTH = 10;

/** This much of the start of an id is the same on every load of the page. */
export const STABLE_ID_LENGTH = 5;

/** In a marker, in place of a token: the client's copy of this instance is still right. */
export const KEEP = "=";

/** The marker in a shared render. It is the first such character in the HTML. */
export const ANY_ID = "*";

export type Values = Record<string, unknown>;

/**
 * An instance's root has a marker, `id,token,meta`, with empty parts left off the end. Only the first
 * instance of a token carries it. Instances that share a root are joined by spaces, outermost first.
 */
export interface Meta {
  /** Where the middleware is mounted, on a top-level instance, unless that is the default. */
  path?: string;
  /** The client state that it was rendered with. */
  client?: Values;
  /** The keys of `client` that change with no request. */
  local?: string[];
  /** The keys of `client` that the query string mirrors, with the value that its absence means. */
  url?: Values;
  /** Its token holds server state. */
  state?: 1;
  /** The name under which the tab keeps its state. */
  persist?: string;
  /** This is its placeholder. */
  lazy?: 1;
  /** Names the shared render that it shows. */
  share?: string;
  /** Names the rows that a list shows. */
  digest?: string;
  /** It subscribes to the same things as the token that the request gave for it. */
  same?: 1;
  /** The live components in JSX that was passed to it and that it does not show. The page keeps their state. */
  hidden?: string[];
}

/** A handler is `event/action/target/options`, with empty parts left off the end. Spaces join several. */
export interface HandlerOptions {
  with?: Values;
  debounce?: number;
  throttle?: number;
  keys?: string[];
  confirm?: string;
  disableWith?: string | true;
  optimistic?: Values;
  toggle?: string;
  assign?: Values;
  every?: number;
  intent?: unknown;
  /** In JSX that was passed to a live component: the instance that wrote it. */
  writer?: string;
}

/** One use of client state by an element. Its attribute holds a list of them, as JSON. */
export interface Binding {
  kind: "control" | "show" | "class" | "attribute" | "text";
  key: string;
  /** The instance that owns the state, unless it is the nearest one. */
  target?: string;
  /** The class names or the attribute. */
  name?: string;
  /** The value to test for; truth when absent. */
  value?: unknown;
  debounce?: number;
}

/** A place in one process's changes. Every change up to `position` was committed before it was given out. */
export type Cursor = [epoch: string, position: number];

/** Names a broadcast on every server: the process that sent it, and how many that had sent by then. */
export type Serial = [epoch: string, count: number];

/** What the client holds of one instance. Tokens are given by their index in the request's `tokens`. */
export interface Held {
  id: string;
  /** Absent for an ancestor that is sent for its client state alone. */
  token?: number;
  /** The token with its newest state, and its id there, when that is not `token`. */
  state?: [token: number, id: string];
  client?: Values;
  /** Sealed edits to a list, from the stream. */
  deltas?: string[];
}

export interface HeldRequest {
  tokens: string[];
  instances: Held[];
  /** The page's query string. */
  search?: string;
}

/** The body of `stream`, and with the other fields, of `subscribe`. */
export interface SubscribeRequest extends HeldRequest {
  stream?: string;
  revision?: number;
  remove?: string[];
}

export interface RenderRequest extends HeldRequest {
  /** The newest cursor from the stream. */
  cursor?: Cursor;
  /** The instances to render, parents first. For an action: the one that it runs on, then the one that wrote its form. */
  render: string[];
}

export interface ElementInfo {
  tag: string;
  value?: string;
  checked?: boolean;
  attributes: Record<string, string>;
  /** Its `dataset`. */
  data: Record<string, string>;
}

/** What the browser says happened. None of it is checked. */
export interface ActionEvent {
  type: string;
  key?: string;
  altKey: boolean;
  ctrlKey: boolean;
  metaKey: boolean;
  shiftKey: boolean;
  detail?: unknown;
  /** The element that the event came from. */
  target: ElementInfo;
  /** The element that has the handler. */
  element: ElementInfo;
  /** The text fields of the element's form; a repeated name has a list. */
  form?: Record<string, string | string[]>;
}

export interface ActionRequest extends RenderRequest {
  /** Random for each action, so that a server can tell a request that was sent again. */
  once?: string;
  action?: string;
  /** The token of the render that offered the action, and the instance's id there. */
  offer?: [token: number, id: string];
  /** The instances below the one that it runs on, down to the one that offered it. */
  via?: string[];
  /** In place of `action` and `offer`: a sealed `call` or broadcast payload. */
  sealed?: string;
  with?: Values;
  /** A number stands for the file part of that name. */
  fields?: [name: string, value: string | number][];
  /** `fields` are those of a whole form. */
  whole?: boolean;
  intent?: unknown;
  event?: ActionEvent;
}

/** Removes a row of a list, or puts it before another; `null` is the end. */
export type Edit = [id: string] | [id: string, before: string | null];

export interface Fragment {
  id: string;
  /** Absent when the page is to keep the HTML that it has. */
  html?: string;
  /** With these, `html` has only the rows that are new to the list. */
  edits?: Edit[];
  /** With no `html`: a token that replaces the instance's. */
  token?: string;
  /** The render threw. The text is empty in production. */
  failure?: string;
}

export interface RenderReply {
  cursor: Cursor;
  fragments: Fragment[];
  /** Stylesheets that the fragments need, by asset name. */
  css?: string[];
}

export interface UserError {
  message: string;
  field?: string;
}

export interface Effects {
  /** New client state. */
  set?: Values;
  calls?: [target: string, sealed: string][];
  events?: [name: string, detail?: unknown][];
  redirect?: string;
  /** Present when the action failed or did not run. */
  errors?: UserError[];
}

export interface ActionReply extends RenderReply, Effects {}

export interface ErrorReply {
  code: string;
  message: string;
}

export const OUTDATED = "outdated";

/** Each is the JSON of one server-sent event. */
export type StreamMessage =
  | { type: "hello"; stream: string; cursor: Cursor; heartbeat: number }
  | { type: "beat"; cursor: Cursor }
  /** With no cursor, even a render that has just arrived may be out of date. */
  | { type: "stale"; ids: string[]; cursor?: Cursor }
  /** These are not subscribed as asked: render them, then subscribe again. */
  | { type: "rejected"; ids: string[] }
  | { type: "subscribed"; revision: number }
  | { type: "receive"; ids: string[]; sealed: string; serial: Serial }
  /** With an empty `sealed` there are no edits: a page that doesn't show `from` subscribes again. */
  | { type: "delta"; id: string; from: string; to: string; sealed: string }
  /** A shared render, for every instance that shows it. */
  | { type: "share"; share: string; cursor: Cursor; html: string; css?: string[] }
  /** Fragments that are right if `revision` is the client's latest. */
  | ({ type: "push"; revision: number } & RenderReply)
  /** The viewer may have changed: render everything again. The stream ends. */
  | { type: "disconnect" };

/** JSON with no space, comma, slash or markup, to sit in a marker or a handler. */
export const encodePart = (value: unknown): string => encodeURIComponent(JSON.stringify(value));

export const decodePart = <T>(text: string | undefined): Partial<T> =>
  text ? JSON.parse(decodeURIComponent(text)) : {};

export function idsOfToken(token: string): string[] {
  const ids: string[] = [];
  for (let at = 0, end = token.indexOf("."); at < end; at += ID_LENGTH) {
    ids.push(token.slice(at, at + ID_LENGTH));
  }
  return ids;
}

export const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Whether a `show`, `class` or `attribute` binding is on for this value of its state. */
export const isOn = (binding: Pick<Binding, "value">, state: unknown): boolean =>
  binding.value === undefined ? !!state : sameJson(binding.value, state);

/** What an attribute binding writes. ARIA's states are words, where HTML's are present or absent. */
export const attributeValue = (name: string, on: boolean): string | null =>
  name.startsWith("aria-") ? String(on) : on ? "" : null;

/** Whether a bound checkbox, radio or option with this value is chosen. */
export const isChosen = (state: unknown, value: unknown): boolean =>
  [state].flat().some((item) => item != null && String(item) === String(value));

/** The indexes of a longest rising run in `places`, negatives left out: the items that need not move. */
export function increasingRun(places: readonly number[]): Set<number> {
  const ends: number[] = [];
  const previous: (number | undefined)[] = [];
  places.forEach((place, index) => {
    if (place < 0) return;
    let low = 0;
    for (let high = ends.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((places[ends[middle] as number] as number) < place) low = middle + 1;
      else high = middle;
    }
    previous[index] = ends[low - 1];
    ends[low] = index;
  });
  const run = new Set<number>();
  for (let index = ends.at(-1); index !== undefined; index = previous[index]) run.add(index);
  return run;
}
