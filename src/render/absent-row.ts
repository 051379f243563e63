import type { RowKey } from "../changes/source.ts";

/** Given as a row prop, it leaves the comment of an instance whose row is gone. */
export class AbsentRow {
  constructor(readonly key: RowKey) {}
}
