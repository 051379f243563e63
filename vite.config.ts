import { defineConfig } from "vite";

// The browser runtime, as one classic script that is also a valid module.
export default defineConfig({
  logLevel: "warn",
  publicDir: false,
  build: {
    write: false,
    target: "es2022",
    modulePreload: false,
    lib: { entry: "client/index.ts", formats: ["iife"], name: "honoLive" },
  },
});
