import { fileURLToPath } from "node:url";
import { ensureInstalled } from "../../scripts/install.js";

ensureInstalled();

// Imported only now, since they need node_modules.
const { buildClient } = await import("../../scripts/build-client.js");
const { register } = await import("tsx/esm/api");
await buildClient();
register({ tsconfig: fileURLToPath(new URL("tsconfig.json", import.meta.url)) });
const { startCluster } = await import("./cluster.ts");

const { url, databaseUrl, servers, stop } = await startCluster(Number(process.env.PORT ?? 3000)).catch(
  (error) => {
    console.error(
      error.code === "EADDRINUSE" ? `Port ${error.port} is taken. Set PORT to another.` : error.message,
    );
    process.exit(1);
  },
);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stop().then(() => process.exit()));

console.log(`Open ${url} in two windows. Then try:

  psql ${databaseUrl} -c "insert into tasks (title) values ('From psql')"
  kill -9 ${servers.get("A").pid}    # server A; the pages carry on with B

Ctrl+C stops everything and deletes the database.`);
