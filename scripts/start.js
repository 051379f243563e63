import { fileURLToPath } from "node:url";
import { ensureInstalled } from "./install.js";

ensureInstalled();

// Imported only now, since they need node_modules.
const { buildClient } = await import("./build-client.js");
const { buildDemoCss } = await import("./build-demo-css.js");
const { register } = await import("tsx/esm/api");

// Vite makes an unset NODE_ENV "production", where the demo would need a secret.
process.env.NODE_ENV ||= "development";
await Promise.all([buildClient(), buildDemoCss()]);

// In this process, so that a signal reaches the server itself.
register({ tsconfig: fileURLToPath(new URL("../tsconfig.json", import.meta.url)) });
await import("../demo/server.ts");
