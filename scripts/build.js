import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { buildClient } from "./build-client.js";
import { ROOT, run } from "./run.js";

const dist = `${ROOT}dist`;
const client = await buildClient();
rmSync(dist, { recursive: true, force: true });
run("npx", ["tsc", "-p", "tsconfig.build.json"]);
writeFileSync(`${dist}/client.js`, client);
writeFileSync(`${dist}/client.d.ts`, "// Importing this module starts the client.\nexport {};\n");
chmodSync(`${dist}/cli/index.js`, 0o755);
