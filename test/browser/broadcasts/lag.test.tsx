import { Hono } from "hono";
import { action } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { listen, open, texts } from "../harness.ts";

test("a page that moves to a server which hears late gets no payload twice, and none out of order", async () => {
  const Room = ({ lines }) => <p>{lines.join()}</p>;
  Room.state = { lines: [] };
  Room.broadcasts = {
    stream: "room",
    receive: action(Room, z.object({ line: z.string() }), ({ props, params, set }) =>
      set({ lines: [...props.lines, params.line] }),
    ),
  };
  const held = [];
  let hear: (text: string) => void;
  const server = (bus) =>
    createApp({
      components: { Room },
      page: () => <Room />,
      bus: { async publish() {}, listen() {}, async close() {}, ...bus },
    });
  const prompt = server({ publish: async (text) => held.push(text) });
  const late = server({ listen: ({ message }) => (hear = message) });
  const say = ({ live }, line) => live.broadcast("room", { line });

  await say(prompt, "before the page");
  let current = prompt;
  const page = await open((await listen(new Hono().all("*", (c) => current.app.fetch(c.req.raw)))).url);
  await say(prompt, "one");
  await texts(page, "p").toEqual(["one"]);
  await say(prompt, "two");
  await texts(page, "p").toEqual(["one,two"]);

  current = late;
  await prompt.live.close();
  await expect.poll(() => late.live.stats().subscriptions).toBe(1);
  for (const text of held) hear(text);
  // Each server numbers its own, so this one's first is not taken for an old one.
  await say(late, "three");
  await texts(page, "p").toEqual(["one,two,three"]);
});
