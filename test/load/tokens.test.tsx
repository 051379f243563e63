import { expect, onTestFinished, test, vi } from "vitest";
import { tasks } from "../support/database.ts";
import { sender } from "../support/wire.ts";
import { meteredApp } from "./meter.fixture.ts";

async function tokenBytes(title: string, asRow: boolean) {
  const Row = ({ task }) => <p>{task.id}</p>;
  if (asRow) Row.subscribesTo = { task: tasks };
  const { app } = meteredApp(Array(200).fill(title), (db) => ({
    components: { Row },
    page: async () => (await db.select().from(tasks)).map((task) => <Row task={task} />),
  }));
  const { instances } = await sender(app).load();
  expect(instances).toHaveLength(200);
  return [...new Set(instances.map(({ token }) => token))].join("").length;
}

test("200 row props travel as keys, whatever their size, and other large props give one warning", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const long = "x".repeat(10_000);
  const bytes = await tokenBytes(long, true);
  expect(bytes).toBe(await tokenBytes("x", true));
  expect(bytes / 200).toBeLessThan(40);
  expect(warn).not.toHaveBeenCalled();

  expect((await tokenBytes(long, false)) / 200).toBeGreaterThan(long.length);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/Row.*subscribesTo/)]]);
});
