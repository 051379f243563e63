import { action } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { heldIn } from "../../src/http/stream/page.fixture.ts";
import { listen, text, texts } from "../browser/harness.ts";
import { serveBoard, state } from "../browser/stream/board.fixture.tsx";
import { openTrusting, protocolOf, runLiveLoop } from "./loop.fixture.ts";
import { startNginx } from "./nginx.fixture.ts";

const DEBIAN = "include /etc/nginx/proxy_params;";

test.each([
  ["with proxy_pass alone", {}, "http/1.1"],
  ["over HTTP/2, compressing every type", { http2: true, location: `${DEBIAN} gzip_types *;` }, "h2"],
])(
  "the live loop runs behind nginx %s, and outlasts a restart of the app and of nginx",
  async (_, options, protocol) => {
    const board = await serveBoard();
    const nginx = await startNginx(board.url, options);
    const page = await runLiveLoop(nginx.url, board);
    expect(await protocolOf(page)).toBe(protocol);
    await page.click(".clicks");
    await text(page, ".clicks").toBe("1");

    await board.stop();
    await state(page).toBe("offline");
    await page.click(".vote");
    await text(page, "[role=alert]").toContain("try again");
    await board.deploy();
    board.rename("After a 502");
    await listen(board, board.port);
    await expect.poll(() => page.textContent("h2"), { timeout: 20_000 }).toBe("After a 502");

    await nginx.restart();
    board.rename("After nginx");
    await expect.poll(() => page.textContent("h2"), { timeout: 20_000 }).toBe("After nginx");
    expect([await page.textContent(".clicks"), await page.textContent(".vote")]).toEqual(["1", "1"]);
  },
  90_000,
);

test("nginx holds the stream back when told to ignore the no-buffering header, and the console says so", async () => {
  const board = await serveBoard();
  const nginx = await startNginx(board.url, { location: "proxy_ignore_headers X-Accel-Buffering;" });
  const warnings = [];
  const before = (page) => page.on("console", (message) => warnings.push(message.text()));
  const page = await openTrusting(nginx.url, { plain: true, before });
  await expect.poll(() => warnings.join(), { timeout: 20_000 }).toContain("proxy may be buffering");
  await state(page).toBe("connecting");
});

test("a page whose tokens outweigh nginx's body limit is all live, and a larger action is told it is too large", async () => {
  const notes = Array.from({ length: 300 }, (_, id) => ({ id, ballast: String(id).padEnd(4000, "x") }));
  let edition = 1;
  const Note = ({ id }) => <p>{`${id} ${edition}`}</p>;
  Note.broadcasts = { stream: "notes" };
  function Essay() {
    return (
      <form onSubmit={Essay.actions.save}>
        <input name="essay" type="hidden" />
        <button type="submit">Save</button>
      </form>
    );
  }
  Essay.actions = { save: action(Essay, z.object({ essay: z.string() }), () => {}) };
  const extra = () => [<Essay />, ...notes.map((note) => <Note {...note} />)];
  const board = await serveBoard({ components: { Note, Essay }, extra });
  const { url } = await startNginx(board.url);
  expect(heldIn(await (await fetch(url)).text()).tokens.join("").length).toBeGreaterThan(2 ** 20);

  const page = await openTrusting(url);
  await expect.poll(board.live.stats).toEqual({ streams: 1, subscriptions: notes.length + 4 });
  edition = 2;
  await board.live.broadcast("notes");
  await texts(page, "p").toEqual(notes.map(({ id }) => `${id} 2`));

  await page.locator("[name=essay]").evaluate((input) => {
    input.value = "x".repeat(1_200_000);
  });
  await page.click("text=Save");
  await text(page, "[role=alert]").toContain("too large");
}, 60_000);

// Browsers send no Sec-Fetch-Site to a public name over plain HTTP, so the Host that nginx passes on decides.
test.each([
  ["is refused with proxy_pass alone", "", false, 403],
  ["works with origins", "", true, 200],
  ["works with X-Forwarded-Host", "proxy_set_header X-Forwarded-Host $host:$server_port;", false, 200],
])("over plain HTTP, a request with an Origin alone %s", async (_, location, listed, status) => {
  const board = await serveBoard();
  const { url } = await startNginx(board.url, { location });
  if (listed) await board.deploy({ origins: [url] });
  const body = JSON.stringify({ tokens: [], instances: [], render: [] });
  const reply = await fetch(`${url}/_live/fragments`, { method: "POST", body, headers: { origin: url } });
  expect(reply.status).toBe(status);
  if (!reply.ok) expect((await reply.json()).message).toContain("createLive({ origins })");
});
