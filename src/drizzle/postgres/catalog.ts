import { unwatchable, unwatchedTable } from "../../errors/database.ts";
import { type Catalog, type CatalogColumn, RANK, type Relation, type WatchedTable } from "../catalog.ts";
import type { Path } from "../sql/equalities.ts";
import { lowerAscii, type Syntax } from "../sql/tokens.ts";
import { columnsSql } from "./capture-sql.ts";
import { COMPARES } from "./compare.ts";

const NAME_BYTES = 63;

export const syntax: Syntax = {
  name: "postgres",
  fold(identifier, quoted) {
    const name = quoted ? identifier : lowerAscii(identifier);
    if (Buffer.byteLength(name) <= NAME_BYTES) return name;
    return Buffer.from(name)
      .toString("utf8", 0, NAME_BYTES)
      .replace(/\ufffd$/, "");
  },
};

const RELATIONS = `pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.relpersistence <> 't' and n.nspname !~ '^(pg_|information_schema$)'`;
const OURS = "tgname like 'hono\\_live\\_%'";

/** One cheap value that moves whenever the catalog may have. */
export const STAMP_SQL: string = `select count(*) || ' ' || sum(xmin::text::bigint) from (
  select c.xmin from ${RELATIONS}
  union all select xmin from pg_trigger where ${OURS}
  union all select xmin from pg_attribute where attrelid = any(array(select tgrelid from pg_trigger where tgname = 'hono_live_truncate'))
  union all select xmin from pg_namespace where nspname !~ '^pg_'
  union all select xmin from pg_rewrite
  union all select xmin from pg_enum
  union all select xmin from pg_policy
) versions`;

/** `marks` moves when rows may have changed with no notification: a rewrite, or triggers switched off and on. */
export const CATALOG_SQL: string = `select coalesce(json_agg(relation order by oid), '[]')::text from (
  select c.oid::bigint, n.nspname as schema, c.relname as name, c.relkind as kind, c.relispartition as partition,
    pg_table_is_visible(c.oid) as visible,
    array(select inhparent::bigint from pg_inherits where inhrelid = c.oid order by inhseqno) as parents,
    case when c.relkind = 'v' then pg_get_viewdef(c.oid, true) end as query,
    ours.enabled as triggers,
    case when ours.marks is not null then concat_ws(' ', c.relfilenode, ours.marks, (
      select string_agg(enumlabel, ',' order by e.oid) from pg_enum e join pg_attribute on atttypid = enumtypid where attrelid = c.oid
    )) end as marks,
    case when ours.marks is not null or c.relispartition then (
      select json_agg(json_build_array(attname, kind, rank) order by attnum) from (${columnsSql("c.oid")}) ranked
    ) end as columns,
    case when c.relrowsecurity then (
      select json_agg(pg_get_expr(polqual, polrelid) order by oid) from pg_policy where polrelid = c.oid and polqual is not null and polcmd in ('r', '*')
    ) end as policies
  from lateral (select c.* from ${RELATIONS} and c.relkind in ('r', 'p', 'v', 'm', 'f')) c
  join pg_namespace n on n.oid = c.relnamespace
  cross join lateral (
    select count(*) filter (where tgenabled in ('O', 'A')) as enabled, string_agg(xmin::text, ' ' order by tgname) as marks
    from pg_trigger where tgrelid = c.oid and ${OURS}
  ) ours
) relation`;

interface Listed {
  readonly oid: number;
  readonly schema: string;
  readonly name: string;
  readonly kind: "r" | "p" | "v" | "m" | "f";
  readonly partition: boolean;
  readonly visible: boolean;
  readonly parents: readonly number[];
  readonly query: string | null;
  readonly triggers: number;
  readonly columns: readonly [name: string, kind: string | null, rank: number | null][] | null;
  readonly policies: readonly string[] | null;
}

/** A table with its partitions or heirs. A write to one can alter a read of another, so they share a topic. */
export interface Family {
  readonly topic: string;
  /** Whether every write to it sends a notification. */
  readonly captured: boolean;
  /** Differs after any migration of it. */
  readonly signature: string;
}

export interface PostgresCatalog extends Catalog {
  tableWith(oid: number): WatchedTable | undefined;
  familyOf(path: Path): Family | undefined;
}

function topicOf(path: Path): string {
  return (path.length > 1 && path[0] === "public" ? path.slice(1) : path).join(".");
}

function hasTriggers({ kind, partition, triggers }: Listed): boolean {
  if (partition) return triggers >= 1;
  return triggers >= (kind === "p" ? 2 : 4);
}

/** Gives the table that a family is named after. An heir of two tables makes one family of both. */
function rootsOf(listed: readonly Listed[]): (entry: Listed) => Listed {
  const byOid = new Map(listed.map((entry) => [entry.oid, entry]));
  const above = new Map<Listed, Listed>();
  function rootOf(entry: Listed): Listed {
    const next = above.get(entry);
    return next ? rootOf(next) : entry;
  }
  for (const entry of listed) {
    for (const oid of entry.parents) {
      const parent = byOid.get(oid);
      if (parent && rootOf(parent) !== rootOf(entry)) above.set(rootOf(entry), rootOf(parent));
    }
  }
  return rootOf;
}

/** `wanted` names the tables of the app's schema. Others can be read only if they have triggers anyway. */
export function parseCatalog(json: string, wanted: readonly Path[]): PostgresCatalog {
  const listed = JSON.parse(json) as Listed[];
  const rootOf = rootsOf(listed);
  const byPath = new Map<string, Listed>();
  const members = new Map<Listed, Listed[]>();

  for (const entry of listed) {
    byPath.set(`${entry.schema}\0${entry.name}`, entry);
    if (entry.visible) byPath.set(entry.name, entry);
    const root = rootOf(entry);
    if (!members.has(root)) members.set(root, []);
    members.get(root)?.push(entry);
  }
  const entryAt = (path: Path): Listed | undefined => byPath.get(path.slice(-2).join("\0"));

  const families = new Map<Listed, Family>();
  for (const [root, family] of members) {
    if (root.kind !== "r" && root.kind !== "p") continue;
    const topic = topicOf([root.schema, root.name]);
    families.set(root, { topic, captured: family.every(hasTriggers), signature: JSON.stringify(family) });
  }
  const familyOf = (entry: Listed | undefined): Family | undefined => entry && families.get(rootOf(entry));
  const inSchema = new Set(wanted.map((path) => familyOf(entryAt(path))));

  function relationOf(entry: Listed): Relation {
    const name = topicOf([entry.schema, entry.name]);
    const family = familyOf(entry);
    if (entry.query !== null) return { type: "view", query: entry.query };
    if (!family) {
      const kind = entry.kind === "m" ? "a materialized view" : "a foreign table";
      return { type: "unwatched", error: () => unwatchable(name, kind) };
    }
    if (!family.captured && !inSchema.has(family))
      return { type: "unwatched", error: () => unwatchedTable(name) };
    const columns = new Map<string, CatalogColumn>();
    for (const [column, kind, rank] of entry.columns ?? []) {
      const flag = kind === "bool" && rank !== null;
      columns.set(column, {
        compare: COMPARES.get(kind ?? ""),
        rank: flag ? RANK.flag : (rank ?? undefined),
      });
    }
    return {
      type: "table",
      topic: family.topic,
      columns,
      implied: entry.policies?.map((test) => `select ${test}`),
    };
  }
  const relations = new Map(listed.map((entry) => [entry.oid, relationOf(entry)]));

  return {
    syntax,
    find: (path) => relations.get(entryAt(path)?.oid ?? 0),
    familyOf: (path) => familyOf(entryAt(path)),
    tableWith(oid) {
      const relation = relations.get(oid);
      return relation?.type === "table" ? relation : undefined;
    },
  };
}
