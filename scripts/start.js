import { ensureInstalled } from "./install.js";
import { ROOT } from "./run.js";

ensureInstalled();

// Imported only now, since they need node_modules.
const { buildClient } = await import("./build-client.js");
const { buildDemoCss } = await import("./build-demo-css.js");
const { register } = await import("tsx/esm/api");

// Vite makes an unset NODE_ENV "production", where the demo would need a secret.
process.env.NODE_ENV ||= "development";
await Promise.all([buildClient(), buildDemoCss()]);

// In this process, so that a signal reaches the server itself.
register({ tsconfig: `${ROOT}tsconfig.json` });
await import("../demo/server.ts");
