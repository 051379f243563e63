import type { Hono } from "hono";
import { createApp } from "../support/app.tsx";
import { createDatabase } from "../support/database.ts";

export const titlesUpTo = (count: number) => Array.from({ length: count }, (_, index) => `task ${index + 1}`);

/** An app that counts its work. `build` is given the db, and returns options for `createApp`. */
export function meteredApp(titles: string[], build) {
  const { db, client, source } = createDatabase(titles);
  const used = { renders: 0, queries: 0, bytes: 0, urls: [] as string[] };
  const { prepare } = client;
  // Drizzle prepares each query as it runs it, and quotes names, which the change capture's own SQL doesn't.
  client.prepare = (text) => {
    if (/^select .* from "/.test(text)) used.queries++;
    return prepare.call(client, text);
  };
  const around = ({ kind }, next) => {
    if (kind === "render") used.renders++;
    return next();
  };
  const made = createApp({ source, around, ...build(db) });
  return {
    ...made,
    used,
    sql: (text: string) => client.exec(text),
    reset: () => Object.assign(used, { renders: 0, queries: 0, bytes: 0 }),
    /** The app, counting the bodies of requests, replies and streams. */
    front: { fetch: (request: Request) => fetchCounting(made.app, request, used) },
  };
}

async function fetchCounting(app: Hono, request: Request, used: { bytes: number; urls: string[] }) {
  used.urls.push(request.url);
  const sent = await request.clone().arrayBuffer();
  used.bytes += sent.byteLength;
  const response = await app.fetch(request);
  const counter = new TransformStream({
    transform(chunk, controller) {
      used.bytes += chunk.length;
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body?.pipeThrough(counter), response);
}
