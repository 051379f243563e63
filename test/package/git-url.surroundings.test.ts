import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { installApp } from "./app.ts";
import { copyOfCheckout, run } from "./tarball.ts";

const RENDER = `
  import { Hono } from "hono";
  import { createLive } from "hono-live";
  import { h } from "preact";
  const Hello = () => h("p", null, "Hello");
  const live = createLive({ components: { Hello } });
  const app = new Hono().use(live.middleware()).get("/", (c) => live.render(c, h(Hello)));
  console.log(await (await app.request("/")).text());
  await live.close();
`;

test("installed from a git URL, it builds itself, and needs no optional peer", {
  timeout: 900_000,
}, async () => {
  const repository = await copyOfCheckout();
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Copy"]])
    await run(repository, "git", args);
  const app = await installApp([`git+${pathToFileURL(repository)}`, "hono@4", "preact", "zod"], []);
  const html = await run(app, process.execPath, ["--input-type=module", "-e", RENDER]);
  expect(html).toMatch(/^<p data-live-id="[^"]+">Hello<\/p>/);
});
