import { is } from "drizzle-orm";
import { getTableConfig, PgTable } from "drizzle-orm/pg-core";
import { RANK } from "../catalog.ts";
import { quoteName } from "../sql/tokens.ts";
import { tablesIn } from "../tables.ts";
import { COMPARES } from "./compare.ts";

/**
 * Numbers what is installed, which outlives the release that installed it. It is in each function's name
 * and starts each notification. Raise it with any change to the functions or the triggers. Every format
 * keeps those two places, the channel and the triggers' names, so that two releases can run side by side.
 */
export const FORMAT = 1;
export const CHANGES_CHANNEL = "hono_live_changes";
const MAX_WATCHED = 32;

export const isTable = (value: unknown): value is PgTable => is(value, PgTable);

/** A table's schema, if it names one, and its name. */
export function pathOf(table: PgTable): string[] {
  const { schema, name } = getTableConfig(table);
  return schema ? [schema, name] : [name];
}

/** Reads the same whatever `standard_conforming_strings` is, and can't end a dollar quote around it. */
function literal(text: string): string {
  return `E'${text.replace(/['\\]/g, "$&$&").replaceAll("$", "\\x24")}'`;
}

/**
 * The columns of the table `relid`, each with the `kind` of its values and, when it is watched, a `rank`.
 * They come from the database, because only a db knows the casing of a Drizzle schema's names.
 */
export function columnsSql(relid: string): string {
  return `select attname, attnum, kind, case when kind is not null then rank end as rank from (
      select a.attname, a.attnum,
        case when co.collisdeterministic is false then null
          when base.typtype = 'e' then 'text'
          when base.typname in (${[...COMPARES.keys()].map((name) => `'${name}'`).join(", ")}) then base.typname::text
        end as kind,
        case when exists (select from pg_index where indrelid = a.attrelid and indisunique and indnkeyatts = 1 and indkey[0] = a.attnum) then ${RANK.unique}
          when a.attname ~ '(_id|Id)$' or exists (select from pg_constraint where conrelid = a.attrelid and contype in ('p', 'f') and a.attnum = any(conkey)) then ${RANK.reference}
          when exists (
            select from pg_index join pg_class ic on ic.oid = indexrelid join pg_am am on am.oid = ic.relam
            where indrelid = a.attrelid and am.amname in ('btree', 'hash') and a.attnum = any(indkey)
          ) then ${RANK.indexed}
        end as rank
      from pg_attribute a
      join pg_type own on own.oid = a.atttypid
      join pg_type base on base.oid = coalesce(nullif(own.typbasetype, 0), own.oid)
      left join pg_collation co on co.oid = a.attcollation
      where a.attrelid = ${relid} and a.attnum > 0 and not a.attisdropped
    ) attributes`;
}

/**
 * A trigger function's body, for `format()` with the watched columns' names as a JSON literal and their
 * values. It sends `[format, table's oid, operation, names, rows]`, without the last two when the rows don't
 * fit or can't be read, as after a migration took a column away. So it never fails a write.
 */
function bodyOf(collect: string): string {
  return `#variable_conflict use_column
declare
  hono_live_rows text;
  hono_live_head text := '[${FORMAT},' || tg_relid || ',"' || tg_op || '"';
begin
  if tg_op <> 'TRUNCATE' then
    begin
      ${collect}
      hono_live_rows := ',' || %1$L || ',[' || hono_live_rows || ']';
    exception when others then
      hono_live_rows := null;
    end;
  end if;
  perform pg_notify('${CHANGES_CHANNEL}', hono_live_head || case when octet_length(hono_live_rows) < 7900 then hono_live_rows else '' end || ']');
  return null;
end`;
}

/** A list that this cuts short is never believed: 2,000 rows fit in a payload only when they have no columns. */
const imagesIn = (rows: string): string =>
  `(select json_build_array(%2$s)::text as image from ${rows} r limit 2000)`;
const gather = (images: string): string =>
  `select string_agg(image, ',') into hono_live_rows from (${images}) images;`;

const PER_STATEMENT = bodyOf(`if tg_op = 'INSERT' then ${gather(imagesIn("new_rows"))}
      elsif tg_op = 'DELETE' then ${gather(imagesIn("old_rows"))}
      else ${gather(`${imagesIn("old_rows")} union all ${imagesIn("new_rows")}`)}
      end if;
      if hono_live_rows is null then return null; end if;`);

/** Only row triggers reach partitions that are added later. Past 200 rows, a transaction's payloads fold into one. */
const PER_ROW = bodyOf(`declare
        seen int := coalesce(nullif(current_setting('hono_live.rows', true), ''), '0');
        r record;
      begin
        if seen < 200 then
          perform set_config('hono_live.rows', (seen + 1)::text, true);
          if tg_op <> 'INSERT' then r := old; hono_live_rows := json_build_array(%2$s)::text; end if;
          if tg_op <> 'DELETE' then r := new; hono_live_rows := concat_ws(',', hono_live_rows, json_build_array(%2$s)::text); end if;
        end if;
      end;`);

/** Locks no table, and needs no right, when the triggers are as they should be or of a later format. */
export function installSql(tables: readonly PgTable[], lockTimeout?: string): string {
  const names = tables.map((table) => literal(pathOf(table).map(quoteName).join(".")));
  return `do $install$
-- Generated by hono-live's captureSql(). Safe to run again.
declare
  this_format int := ${FORMAT};
  target record;
  body text;
  capture text;
  events text[];
  event text;
begin${lockTimeout ? ` perform set_config('lock_timeout', '${lockTimeout}', true);` : ""}
  for target in
    with recursive kin(one, other) as (
      select inhrelid, inhparent from pg_inherits union all select inhparent, inhrelid from pg_inherits
    ), family(relid) as (
      select to_regclass(name)::oid from unnest(array[${names.join(", ")}]) name
      union select other from kin join family on one = relid
    )
    select c.oid as relid, c.relkind = 'p' as partitioned from family join pg_class c on c.oid = relid
    where c.relkind in ('r', 'p') and not c.relispartition order by 1
  loop
    continue when exists (
      select from pg_trigger join pg_proc p on p.oid = tgfoid join pg_namespace n on n.oid = pronamespace
      where tgrelid = target.relid and nspname = 'hono_live'
        and substring(proname from '^capture_([0-9]{1,9})_')::int > this_format
    );
    select format(
      case when target.partitioned then $body$${PER_ROW}$body$ else $body$${PER_STATEMENT}$body$ end,
      coalesce(json_agg(attname order by attnum), '[]'),
      string_agg(format('r.%I', attname), ', ' order by attnum)
    ) into body
    from (select * from (${columnsSql("target.relid")}) ranked where rank is not null order by rank, attnum limit ${MAX_WATCHED}) watched;
    capture := 'capture_' || this_format || '_' || left(encode(sha256(convert_to(body, 'UTF8')), 'hex'), 24);
    events := case when target.partitioned then '{row,truncate}' else '{insert,update,delete,truncate}' end;
    continue when cardinality(events) = (
      select count(*) from pg_trigger join pg_proc p on p.oid = tgfoid
      where tgrelid = target.relid and p.proname = capture and tgenabled in ('O', 'A')
    );

    -- Servers that start together take turns.
    perform pg_advisory_xact_lock(hashtext('hono_live'));
    if not exists (select from pg_namespace where nspname = 'hono_live') then create schema hono_live; end if;
    if not exists (select from pg_proc where proname = capture and pronamespace = 'hono_live'::regnamespace) then
      execute format('create function hono_live.%I() returns trigger language plpgsql as %L', capture, body);
    end if;
    foreach event in array events loop
      execute format(
        'create or replace trigger %I after %s on %s %s execute function hono_live.%I()',
        'hono_live_' || event,
        case event when 'row' then 'insert or update or delete' else event end,
        target.relid::regclass,
        case event
          when 'insert' then 'referencing new table as new_rows'
          when 'update' then 'referencing old table as old_rows new table as new_rows'
          when 'delete' then 'referencing old table as old_rows'
          when 'row' then 'for each row'
        end,
        capture
      );
    end loop;
    for event in
      select p.oid::regprocedure::text from pg_proc p
      where pronamespace = 'hono_live'::regnamespace and pg_has_role(proowner, 'usage')
        and not exists (select from pg_trigger where tgfoid = p.oid)
    loop
      execute 'drop function ' || event;
    end loop;
  end loop;
end
$install$;`;
}

/**
 * The SQL that `postgres()` runs to see changes, for a migration, when the app's role may not create
 * triggers.
 *
 * @example
 * writeFileSync("drizzle/0007_live.sql", captureSql(schema).install);
 */
export function captureSql(schema: object): {
  /** Run it after the tables exist, and again when the schema gains one or hono-live is upgraded. */
  install: string;
  /** Drops every trigger and function of the library's, whichever release installed it. */
  remove: string;
} {
  return {
    install: installSql(tablesIn(schema, isTable, "captureSql(schema)")),
    remove: "drop schema if exists hono_live cascade;",
  };
}
