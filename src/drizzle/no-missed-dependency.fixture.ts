import { type SQL, sql } from "drizzle-orm";
import fc from "fast-check";
import { expect } from "vitest";
import { randomSql } from "./random-sql.fixture.ts";
import { type Heard, track } from "./source.fixture.ts";

export interface Subject {
  dialect: "sqlite" | "postgres";
  heard: Heard;
  read(query: SQL): Promise<object[]>;
  write(query: SQL): Promise<unknown>;
  /** Resolves once the changes of every write so far have been heard. */
  caughtUp(): Promise<unknown>;
  show(query: SQL): string;
}

const choices = (length: number) => fc.array(fc.nat(839), { minLength: length, maxLength: length });

/** Whenever a write alters a query's result, it affects one of the query's dependencies. */
export async function checkNoMissedDependency(subject: Subject, runs: number) {
  const { dialect, heard } = subject;
  const seen = { altered: 0, spared: 0, refused: 0, read: 0 };
  const resultOf = async (query: SQL) =>
    (await subject.read(query))
      .map((row) => JSON.stringify(row))
      .sort()
      .join();
  // Some random writes break a constraint.
  const attempt = (write: SQL) => subject.write(write).catch(() => {});

  const property = fc.asyncProperty(
    choices(100),
    fc.array(choices(150), { minLength: 1, maxLength: 30, size: "max" }),
    fc.array(choices(15), { minLength: 1, maxLength: 20, size: "max" }),
    async (data, queries, writes) => {
      for (const name of ["c", "b", "a"]) await subject.write(sql.raw(`delete from ${name}`));
      for (const insert of randomSql(data, dialect).seed()) await attempt(insert);

      const open = [];
      for (const numbers of queries) {
        const query = randomSql(numbers, dialect).query();
        // The database refuses some random queries, such as a full join on an inequality.
        const read = await track(() => resultOf(query)).catch(() => undefined);
        seen[read ? "read" : "refused"]++;
        if (read) open.push({ query, ...read });
      }

      await subject.caughtUp();
      for (const numbers of writes) {
        const write = randomSql(numbers, dialect).write();
        heard.clear();
        await attempt(write);
        await subject.caughtUp();
        expect(heard.resets).toBe(0);
        for (const read of open) {
          const result = await resultOf(read.query);
          const affected = heard.affects(read.dependencies);
          if (result !== read.result) {
            seen.altered++;
            const story = [subject.show(read.query), subject.show(write), JSON.stringify(read.dependencies)];
            expect(affected, story.join("\n")).toBe(true);
          } else if (!affected && heard.affects(read.dependencies.map(({ topic }) => ({ topic }))))
            seen.spared++;
          read.result = result;
        }
      }
    },
  );
  const numRuns = Number(process.env.PROPERTY_RUNS ?? runs);
  await fc.assert(property, { seed: 20_240_607, numRuns, endOnFailure: true });

  // The property would hold emptily if nothing changed, or if every dependency were a whole table.
  expect(seen.altered).toBeGreaterThan(numRuns);
  expect(seen.spared).toBeGreaterThan(numRuns);
  expect(seen.refused).toBeLessThan(seen.read / 3);
}
