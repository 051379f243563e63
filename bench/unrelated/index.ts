import { heldIn } from "../../src/http/stream/page.fixture.ts";
import { type Figures, median } from "../support/measure.ts";
import { startServer } from "../support/process.ts";
import { type Connect, Crowd } from "../support/viewers.ts";

const WARM_UP_ROUNDS = 6;
const ROUNDS = 15;
const WRITES = 500;

/** It fetches nothing, which would take another 10,000 sockets, and shows the stream's messages as they are. */
const connect: Connect = async (browser, show) =>
  browser.listen("/_live/stream", show, heldIn(await browser.fetch("/")));

async function start(kind: string, viewers: number) {
  type Calls = { writeUnseen(count: number): number; renameAll(title: string): void };
  const server = await startServer<Calls>(new URL("./server.tsx", import.meta.url), kind);
  const crowd = new Crowd(server.url, connect);
  await crowd.growTo(viewers);
  return { ...server, crowd };
}

/** A write to a row that no page shows, while each viewer watches another row of the same table. */
export default async function unrelated(): Promise<Figures> {
  const [plain, few, many] = [await start("plain", 0), await start("live", 100), await start("live", 10_000)];
  const rounds: { plain: number; few: number; many: number }[] = [];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const times = {
      plain: await plain.call.writeUnseen(WRITES),
      few: await few.call.writeUnseen(WRITES),
      many: await many.call.writeUnseen(WRITES),
    };
    if (round >= 0) rounds.push(times);
  }
  // They were all watching: a write that they do show reaches each.
  for (const { call, crowd } of [few, many]) {
    await call.renameAll("Renamed");
    await crowd.allShow('"type":"stale"');
  }
  for (const { crowd, stop } of [plain, few, many]) {
    crowd.close();
    await stop();
  }
  return {
    plainWriteMicroseconds: median(rounds.map((times) => times.plain)),
    unrelatedWrite100VsPlain: median(rounds.map((times) => times.few / times.plain)),
    unrelatedWrite10000VsPlain: median(rounds.map((times) => times.many / times.plain)),
    unrelatedWrite10000Vs100: median(rounds.map((times) => times.many / times.few)),
  };
}
