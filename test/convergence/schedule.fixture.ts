import fc from "fast-check";

export const VIEWERS = ["ann", "bob"] as const;

/** No write deletes these tasks or moves them to another project, so their instances must never lose anything. */
export const LASTING_TASKS = [1, 2];

const small = (most: number) => fc.integer({ min: 0, max: most });
const anyTask = fc.integer({ min: 1, max: 7 });
const passingTask = fc.integer({ min: 3, max: 7 });
const project = fc.integer({ min: 1, max: 2 });
const page = small(VIEWERS.length - 1);
const server = small(1);

/** Around the waits of the client and the server, so that each is met from both sides. */
const duration = fc.constantFrom(0, 1, 5, 30, 90, 110, 350, 1200);

const sql = <T extends unknown[]>(
  parts: { [K in keyof T]: fc.Arbitrary<T[K]> },
  text: (...values: T) => string,
) => fc.tuple<T>(...parts).map((values) => text(...values));

/** `$text` stands for text that no other write has. Each statement runs on SQLite and on PostgreSQL. */
const statement = fc.oneof(
  sql([anyTask], (id) => `update tasks set title = $text where id = ${id}`),
  sql([anyTask], (id) => `update tasks set done = 1 - done where id = ${id}`),
  sql([anyTask, small(9)], (id, rank) => `update tasks set rank = ${rank} where id = ${id}`),
  sql([passingTask], (id) => `update tasks set project_id = 3 - project_id where id = ${id}`),
  sql([passingTask], (id) => `delete from tasks where id = ${id}`),
  sql(
    [passingTask, project, small(9)],
    (id, to, rank) => `insert into tasks values (${id}, ${to}, $text, 0, ${rank}) on conflict do nothing`,
  ),
  sql([project], (id) => `update projects set name = $text where id = ${id}`),
  fc.constantFrom(
    "delete from members where user_id = 'ann'",
    "insert into members values (2, 'ann') on conflict do nothing",
    "update tasks set rank = 9 - rank",
    "update tasks set done = 1",
    "delete from tasks where id > 2",
  ),
);

function step<Kind extends string, Fields extends object>(
  weight: number,
  kind: Kind,
  fields: { [K in keyof Fields]: fc.Arbitrary<Fields[K]> },
) {
  const arbitrary = fc.record({ kind: fc.constant(kind), ...fields }, { noNullPrototype: true });
  return { weight, arbitrary: arbitrary as unknown as fc.Arbitrary<{ kind: Kind } & Fields> };
}

const anyStep = fc.oneof(
  step(14, "write", { statement }),
  step(3, "transaction", {
    statements: fc.array(statement, { minLength: 1, maxLength: 3 }),
    lasts: fc.constantFrom(0, 30, 350),
    commits: fc.boolean(),
  }),
  step(1, "broadcast", { server }),
  // `pick` is an index into what the page shows at that moment.
  step(10, "click", { page, pick: small(59) }),
  step(4, "type", { page, pick: small(15) }),
  step(1, "submit", { page, pick: small(15) }),
  step(2, "toggleHidden", { page }),
  step(1, "reload", { page }),
  step(2, "cut", { page, silently: fc.constantFrom(false, false, false, true) }),
  step(1, "lose", { page, what: fc.constantFrom("request" as const, "reply" as const) }),
  step(1, "deafen", { lasts: duration }),
  step(1, "restart", { server, killed: fc.boolean(), lasts: duration }),
);

export type Step =
  (typeof anyStep extends fc.Arbitrary<infer T> ? T : never) | { kind: "wait"; lasts: number };

/**
 * Some steps repeat a recent one. Chance alone would seldom undo a change while its news is on the way, or
 * act twice on one instance.
 */
const burst = fc
  .array(fc.tuple(anyStep, fc.constantFrom(0, 0, 0, 1, 1, 2), fc.oneof(fc.constant(0), duration, duration)), {
    minLength: 1,
    maxLength: 8,
    size: "max",
  })
  .map((drawn) => {
    const taken: Step[] = [];
    return drawn.flatMap(([fresh, back, lasts]): Step[] => {
      const next = taken[taken.length - back] ?? fresh;
      taken.push(next);
      return lasts ? [next, { kind: "wait", lasts }] : [next];
    });
  });

export const schedules = fc.record(
  {
    /** Pages are checked after each, since a later write would mend a stale one and hide the fault. */
    bursts: fc.array(burst, { minLength: 1, maxLength: 8, size: "max" }),
    /** Taken in turn by each request, reply, stream message, render and change that is on its way. */
    delays: fc.array(fc.oneof(fc.constant(0), duration), { minLength: 3, maxLength: 24, size: "max" }),
    /** Taken in turn by each request, to choose its server. */
    routes: fc.array(server, { maxLength: 7, size: "max" }),
  },
  { noNullPrototype: true },
);

export type Schedule = typeof schedules extends fc.Arbitrary<infer T> ? T : never;
