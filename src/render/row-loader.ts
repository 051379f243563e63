import type { Row, RowKey, SourceTable } from "../changes/source.ts";

interface Batch {
  readonly keys: RowKey[];
  readonly rows: Promise<Map<RowKey, Row>>;
}

/** Loads each row once, with one query a table for all that are asked for in the same turn. */
export class RowLoader {
  readonly #open = new Map<string, Batch>();
  readonly #asked = new Map<string, Batch>();

  async load(table: SourceTable, key: RowKey): Promise<Row | undefined> {
    const name = `${table.name}\0${key}`;
    let batch = this.#asked.get(name);
    if (!batch) {
      batch = this.#open.get(table.name) ?? this.#start(table);
      batch.keys.push(key);
      this.#asked.set(name, batch);
    }
    return (await batch.rows).get(key);
  }

  #start(table: SourceTable): Batch {
    const keys: RowKey[] = [];
    // A tick queued from a promise's callback runs only once all pending callbacks have.
    const turn = Promise.resolve().then(() => new Promise((resolve) => process.nextTick(resolve)));
    const rows = turn.then(() => {
      this.#open.delete(table.name);
      return table.load(keys);
    });
    const batch = { keys, rows };
    this.#open.set(table.name, batch);
    return batch;
  }
}
