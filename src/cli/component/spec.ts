import type { Project } from "../project.ts";
import type { Field } from "./fields.ts";
import type { RowProp } from "./rows.ts";

/** A component to write, with every name checked. */
export interface Spec {
  readonly project: Project;
  readonly name: string;
  readonly stem: string;
  readonly props: readonly Field[];
  readonly rows: readonly RowProp[];
  readonly state: readonly Field[];
  readonly clientState: readonly Field[];
  readonly actions: readonly string[];
  readonly css: boolean;
  readonly script: boolean;
  /** The files that export the tables and `db`, where they are needed. */
  readonly schema: string | undefined;
  readonly db: string | undefined;
}

/** An import of the names that apply, or nothing if none does. */
export function importOf(names: (string | false)[], specifier: string): string | false {
  const used = [...new Set(names.filter(Boolean))];
  return used.length > 0 && `import { ${used.join(", ")} } from ${specifier};`;
}

export function tablesImport({ project, rows, schema }: Spec): string | false {
  const names = rows.map((row) => row.imported);
  return schema !== undefined && importOf(names, project.specifier(schema));
}
