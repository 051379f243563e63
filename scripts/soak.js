// `npm run soak -- [schedules] [--seed N] [--postgres]`: the convergence property, for much longer than `npm test` runs it.
import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { ensureInstalled } from "./install.js";
import { run } from "./run.js";

const USAGE = "Usage: npm run soak -- [schedules] [--seed N] [--postgres]";

/** Each batch has a process and a seed of its own, so that memory stays flat and a failure is quick to replay. */
const BATCH = 250;

function readArguments() {
  try {
    const options = { seed: { type: "string" }, postgres: { type: "boolean" } };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    // PostgreSQL's schedules run in real time.
    const total = Number(positionals[0] ?? (values.postgres ? 200 : 10_000));
    const seed = Number(values.seed ?? randomInt(1_000_000));
    if (!Number.isInteger(total) || total < 2) throw new Error("The number of schedules must be 2 or more.");
    if (!Number.isInteger(seed)) throw new Error("The seed must be a whole number.");
    return { total, seed, postgres: values.postgres };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

const { total, seed, postgres } = readArguments();
const file = `test/convergence/${postgres ? "postgres.services" : "convergence"}.test.ts`;
ensureInstalled();

for (let done = 0, SEED = seed; done < total; SEED++) {
  const SCHEDULES = Math.min(BATCH, total - done);
  const replay = `npm run soak -- ${SCHEDULES} --seed ${SEED}${postgres ? " --postgres" : ""}`;
  console.log(`To replay this batch, with every message in its failure: TRACE=1 ${replay}`);
  run("npx", ["vitest", "run", "--project", "main", file], { SEED, SCHEDULES });
  done += SCHEDULES;
  console.log(`${done} of ${total} schedules converged.\n`);
}
