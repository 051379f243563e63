import { type SQL, sql } from "drizzle-orm";

/** Three tables of one shape, and a view. `n` has no index, so it is not watched. */
export function tablesSql(dialect: "sqlite" | "postgres"): string {
  const text = dialect === "sqlite" ? "text collate nocase" : "text";
  const table = (name: string, x: string) => `
    create table ${name} (id integer primary key, x integer ${x}, y integer, t ${text}, n integer);
    create index ${name}_y on ${name} (y); create index ${name}_t on ${name} (t);`;
  return `${table("a", "unique")} ${table("b", "references a on delete cascade on update cascade")} ${table("c", "")}
    create index c_x on c (x);
    create view v as select b.id, b.x, a.y, a.t, b.n from b left join a on a.id = b.x where b.y = 1;`;
}

/** Makes queries and writes from a list of numbers, so that fast-check can shrink them. */
export function randomSql(choices: readonly number[], dialect: "sqlite" | "postgres") {
  let position = 0;
  const below = (count: number) => (choices[position++] ?? 0) % count;
  const pick = <T>(...options: T[]) => options[below(options.length)] as T;
  const either = <T>(...options: (() => T)[]) => pick(...options)();
  const raw = sql.raw;

  const texts = dialect === "sqlite" ? ["p", "P", "q", "1", "01", 1, "1.0"] : ["p", "P", "q", "1"];
  const text = () => sql`${pick<unknown>(...texts)}`;
  const small = () => 1 + below(3);
  const integer = () =>
    either(
      () => sql`${small()}`,
      () => raw(String(small())),
      () => sql`${`0${small()}`}`,
    );
  const column = (aliases: string[]) => raw(`${pick(...aliases)}.${pick("id", "x", "y", "id", "x", "n")}`);
  const table = () => pick("a", "b", "c");

  function condition(aliases: string[], outer: string[], depth: number): SQL {
    const all = [...aliases, ...outer];
    const inner = () => condition(aliases, outer, depth - 1);
    const simple = [
      () => sql`${column(aliases)} = ${integer()}`,
      () => sql`${column(aliases)} = ${column(all)}`,
      () => sql`${integer()} = ${column(all)}`,
      () => sql`${column(aliases)} in (${integer()}, ${integer()})`,
      () => sql`${raw(pick(...aliases))}.t = ${text()}`,
      () =>
        sql`${raw(pick(...aliases))}.t = ${raw(pick(...all))}.${raw(dialect === "sqlite" ? pick("t", "x") : "t")}`,
      () =>
        sql`${column(all)} ${raw(pick("is null", "is not null", "> 1", "<> 2", "not in (1)", "between 1 and 2"))}`,
    ];
    if (depth === 0) return either(...simple);
    return either(
      ...simple.slice(0, 2),
      () => sql`${inner()} and ${inner()}`,
      () => sql`(${inner()} and ${inner()})`,
      () => sql`${inner()} and ${inner()} and ${inner()}`,
      () => sql`${inner()} or ${inner()}`,
      () => sql`(${inner()} or ${inner()})`,
      () => sql`not ${inner()}`,
      () => sql`(${inner()}) is not true`,
      () => sql`case when ${inner()} and ${inner()} and ${inner()} then false else true end`,
      () => sql`${raw(pick("", "not"))} exists (${select(all, depth - 1)})`,
      () =>
        sql`${column(aliases)} ${raw(pick("", "not"))} in (${select(all, depth - 1, (own) => column(own))})`,
    );
  }

  function item(alias: string, outer: string[], siblings: string[], depth: number): SQL {
    const plain = () => sql`${raw(table())} ${raw(pick("", "as"))} ${raw(alias)}`;
    if (depth === 0) return plain();
    const name = pick("p", "q");
    const derived = (seen: string[]) =>
      sql`(select * from ${raw(`${table()} ${name}`)} where ${condition([name], seen, depth - 1)} ${raw(pick("", "order by id limit 1"))}) ${raw(alias)}`;
    return either(
      plain,
      plain,
      plain,
      () => raw(`v ${alias}`),
      () => derived(dialect === "sqlite" ? outer : outer.filter((one) => !siblings.includes(one))),
      () => (dialect === "postgres" ? sql`lateral ${derived([...siblings, ...outer])}` : plain()),
    );
  }

  /** Aliases repeat between levels on purpose, so that inner ones hide outer ones. */
  function select(outer: string[], depth: number, columns?: (aliases: string[]) => SQL): SQL {
    const names = pick(["p", "q", "r"], ["q", "r", "p"], ["s", "p", "q"]).slice(0, pick(1, 1, 2, 2, 3));
    const from = item(names[0] as string, outer, [], depth);
    names.slice(1).forEach((name, index) => {
      const before = names.slice(0, index + 1);
      const join = pick("join", "left join", "left join", "join", "right join", "full join", ",");
      from.append(sql` ${raw(join)} ${item(name, outer, before, depth)}`);
      if (join === ",") return;
      const link = sql`${column([name])} = ${column(before)}`;
      const more = () => condition([name, ...before], outer, Math.min(depth, 1));
      from.append(
        sql` on ${either(
          () => link,
          more,
          () => sql`${link} and ${more()}`,
        )}`,
      );
    });
    const everything = () =>
      raw(names.map((name) => `${name}.id || '/' || coalesce(${name}.n, 0) as ${name}`).join(", "));
    const counted = () =>
      sql`${everything()}, (${select([...names, ...outer], 0, () => raw("count(*)"))}) as counted`;
    const list = columns?.(names) ?? either(everything, everything, counted, () => raw("count(*)"));
    const narrow = () => sql`${column(names)} = ${integer()} and ${condition(names, outer, depth)}`;
    return sql`select ${list} from ${from} where ${either(narrow, () => condition(names, outer, depth))}`;
  }

  const single = () => select([], 1, (own) => sql`${column(own)} as one`);
  const query = () =>
    either(
      () => select([], 1),
      () => select([], 0),
      () => select([], 2),
      () => sql`select * from ${raw(table())} where ${raw(pick("id", "x", "y"))} = ${integer()}`,
      () => sql`${single()} ${raw(pick("union", "union all", "except", "intersect"))} ${single()}`,
      () =>
        sql`with ${raw(table())} as (select * from ${raw(table())} p where ${condition(["p"], [], 1)}) ${select([], 1)}`,
      () =>
        sql`select * from ${raw(table())} p ${raw(pick("left", "full", ""))} join ${raw(table())} q using (x) where x = ${integer()}`,
    );

  const nullable = () => (below(5) === 0 ? raw("null") : raw(String(small())));
  const values = (id: number) => sql`(${id}, ${nullable()}, ${nullable()}, ${text()}, ${nullable()})`;
  const insert = (name: string, id: number) => sql`insert into ${raw(name)} values ${values(id)}`;
  const where = () => sql`where ${raw(pick("id", "id", "x", "y"))} = ${integer()}`;
  const or = () => raw(dialect === "sqlite" ? pick("", "or replace", "or ignore") : "");
  const write = () =>
    either(
      () =>
        sql`update ${or()} ${raw(table())} set ${raw(pick("x", "y", "n", "id"))} = ${nullable()} ${where()}`,
      () => sql`update ${raw(table())} set t = ${text()}, n = ${nullable()} ${where()}`,
      () => sql`insert ${or()} into ${raw(table())} values ${values(1 + below(4))}`,
      () =>
        sql`${insert(table(), 1 + below(4))} on conflict (id) do update set y = excluded.y, n = excluded.n`,
      () => sql`delete from ${raw(table())} ${where()}`,
    );
  const seed = () => ["a", "b", "c"].flatMap((name) => [1, 2, 3].map((id) => insert(name, id)));
  return { query, write, seed };
}
