import type { Column, Table } from "drizzle-orm";
import type { Catalog, CatalogColumn } from "./catalog.ts";
import type { Driver } from "./driver.ts";
import type { Internals } from "./internals.ts";

/** How a table of the schema appears in changes, until the next migration. */
export interface Watched {
  readonly topic: string;
  /** False when the database has a view, or something else with no changes of its own, under that name. */
  readonly ordinary: boolean;
  column(column: Column): CatalogColumn & { readonly name: string };
}

/** A table that doesn't exist yet has no columns to narrow by. Its migration ends in a reset. */
export function watchedIn(catalog: Catalog, driver: Driver, internals: Internals, table: Table): Watched {
  const path = driver.pathOf(table);
  const relation = catalog.find(path);
  const found = relation?.type === "table" ? relation : undefined;
  return {
    topic: found?.topic ?? path.join("."),
    ordinary: relation === found,
    column(column) {
      const name = catalog.syntax.fold(internals.columnName(column), true);
      return { name, ...found?.columns.get(name) };
    },
  };
}
