import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createSecureServer } from "node:http2";
import { serve } from "@hono/node-server";
import { expect, onTestFinished, test } from "vitest";
import { text } from "../browser/harness.ts";
import { createBoard, deferred } from "../browser/stream/board.fixture.tsx";
import { openTrusting, protocolOf, runLiveLoop } from "./loop.fixture.ts";
import { makeCertificate } from "./nginx.fixture.ts";

/** Node's own HTTP/2 server, with no proxy. */
async function listenSecurely(fetch, certificate = makeCertificate(), port = 0) {
  const serverOptions = { key: readFileSync(certificate.key), cert: readFileSync(certificate.cert) };
  const options = { fetch, port, hostname: "127.0.0.1", createServer: createSecureServer, serverOptions };
  const server = serve(options);
  const sessions = new Set();
  server.on("session", (session) => sessions.add(session.on("close", () => sessions.delete(session))));
  onTestFinished(() => {
    for (const session of sessions) session.destroy();
    server.close();
  });
  await once(server, "listening");
  return { server, sessions, port: server.address().port, url: `https://127.0.0.1:${server.address().port}` };
}

test("the live loop runs on Node's HTTP/2 server, which has no header to warn of", async () => {
  const warnings = [];
  const warned = (warning) => warnings.push(warning.message);
  process.on("warning", warned);
  onTestFinished(() => void process.off("warning", warned));
  const board = createBoard();
  const page = await runLiveLoop((await listenSecurely(board.fetch)).url, board);
  expect([await protocolOf(page), warnings]).toEqual(["h2", []]);
}, 60_000);

test("eight windows in view each keep a stream over HTTP/2", async () => {
  const board = createBoard();
  const { url } = await listenSecurely(board.fetch);
  const pages = [await openTrusting(url)];
  while (pages.length < 8) {
    pages.push(await pages[0].context().newPage());
    await pages.at(-1).goto(url);
  }
  await expect.poll(() => board.live.stats().streams).toBe(8);
  await pages[7].click(".vote");
  for (const page of pages) await text(page, ".vote").toBe("1");
}, 90_000);

test("live.close finishes an action and lets go of HTTP/2 sessions, so that pages reach the next server", async () => {
  const board = createBoard();
  const certificate = makeCertificate();
  const old = await listenSecurely(board.app.fetch, certificate);
  const page = await openTrusting(old.url);
  const held = deferred();
  board.control.hold = held.promise;
  await page.click(".vote");
  await expect.poll(() => board.control.started).toBe(1);

  old.server.close();
  const closed = board.deploy();
  held.resolve();
  await closed;
  await text(page, ".vote").toBe("1");
  await listenSecurely(board.app.fetch, certificate, old.port);
  board.rename("From the next server");
  await text(page, "h2").toBe("From the next server");
  await expect.poll(() => old.sessions.size).toBe(0);
}, 60_000);
