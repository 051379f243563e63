import type { Row, RowKey, SourceTable } from "../changes/source.ts";
import { type Reader, readers } from "../changes/tracking.ts";
import { andThen, type MaybePromise } from "../maybe-promise.ts";
import { moment } from "../moment.ts";
import type { Pass } from "./pass.ts";
import type { Renderer } from "./renderer.ts";
import { RowLoader } from "./row-loader.ts";

/** A commit that this process has not heard of yet goes unseen for no longer than this. */
const KEEP_MS = 100;

/** The rows that have been loaded since the last change. */
class Store implements Reader {
  readonly loader = new RowLoader();
  readonly startedAt = moment();
  uncommitted = false;

  constructor(readonly position: number) {}

  depend(): void {}

  sawUncommitted(): void {
    this.uncommitted = true;
  }
}

const stores = new WeakMap<Renderer, Store>();

function storeFor({ renderer, position, freshAfter }: Pass): Store {
  const last = stores.get(renderer);
  if (last && last.position >= position && last.startedAt >= freshAfter && !last.uncommitted) return last;
  const store = new Store(renderer.feed.position);
  stores.set(renderer, store);
  renderer.outside(() =>
    setTimeout(() => stores.get(renderer) === store && stores.delete(renderer), KEEP_MS).unref(),
  );
  return store;
}

const NO_COPY = Symbol("no copy");

function copyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Date.prototype) return new Date(value as Date);
  if (prototype === Buffer.prototype) return Buffer.from(value as Buffer);
  if (prototype !== Object.prototype && prototype !== Array.prototype) return NO_COPY;
  const copy = (Array.isArray(value) ? [...value] : { ...value }) as Row;
  for (const key in copy) {
    if (typeof copy[key] !== "object") continue;
    const inner = copyOf(copy[key]);
    if (inner === NO_COPY) return NO_COPY;
    copy[key] = inner;
  }
  return copy;
}

/**
 * Loads a row once for all the viewers who ask for it after one change. Each gets a copy, so a component
 * that alters its row alters no one else's.
 */
export class RecentRows extends RowLoader {
  #store: Store | undefined;

  constructor(readonly pass: Pass) {
    super();
  }

  /** No row that it has given was read before this `moment()`. */
  get readSince(): number {
    return this.#store?.startedAt ?? Number.POSITIVE_INFINITY;
  }

  /** All but the first viewer find the row there, and need no promise. */
  override load(table: SourceTable, key: RowKey): MaybePromise<Row | undefined> {
    this.#store ??= storeFor(this.pass);
    const store = this.#store;
    const loaded =
      store.loader.peek(table, key) ??
      this.pass.renderer.outside(() => readers.run(store, () => store.loader.load(table, key)));
    return andThen(loaded, (row) => {
      if (store.uncommitted) this.pass.sawUncommitted = true;
      const copy = copyOf(row);
      // A custom column's class can't be copied safely.
      return copy === NO_COPY ? super.load(table, key) : (copy as Row | undefined);
    });
  }
}
