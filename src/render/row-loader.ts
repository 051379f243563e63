import type { Row, RowKey, SourceTable } from "../changes/source.ts";
import type { MaybePromise } from "../maybe-promise.ts";

interface Batch {
  readonly keys: RowKey[];
  readonly rows: Promise<Map<RowKey, Row>>;
  /** The same, once they have arrived. */
  found?: Map<RowKey, Row>;
}

const nameOf = (table: SourceTable, key: RowKey): string => `${table.name}\0${key}`;

/** Loads each row once, with one query a table for all that are asked for in the same turn. */
export class RowLoader {
  // Made when first needed: most passes load nothing of their own.
  #open: Map<string, Batch> | undefined;
  #asked: Map<string, Batch> | undefined;

  load(table: SourceTable, key: RowKey): MaybePromise<Row | undefined> {
    const name = nameOf(table, key);
    this.#asked ??= new Map();
    let batch = this.#asked.get(name);
    if (!batch) {
      batch = this.#open?.get(table.name) ?? this.#start(table);
      batch.keys.push(key);
      this.#asked.set(name, batch);
    }
    return batch.rows.then((rows) => rows.get(key));
  }

  /** A row that has been loaded already. */
  peek(table: SourceTable, key: RowKey): Row | undefined {
    return this.#asked?.get(nameOf(table, key))?.found?.get(key);
  }

  #start(table: SourceTable): Batch {
    const keys: RowKey[] = [];
    // A tick queued from a promise's callback runs only once all pending callbacks have.
    const turn = Promise.resolve().then(() => new Promise((resolve) => process.nextTick(resolve)));
    const rows = turn.then(async () => {
      this.#open?.delete(table.name);
      batch.found = await table.load(keys);
      return batch.found;
    });
    const batch: Batch = { keys, rows };
    this.#open ??= new Map();
    this.#open.set(table.name, batch);
    return batch;
  }
}
