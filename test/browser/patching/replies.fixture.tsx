import { ActionError, action } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { idle } from "../harness.ts";
import { stage, type Visit } from "./stage.fixture.tsx";

/** An action's `run` waits at the gate until the test lets it through. */
function createGate() {
  const waiting: (() => void)[] = [];
  return {
    pass: () => new Promise<void>((resolve) => waiting.push(resolve)),
    reached: () => expect.poll(() => waiting.length).toBe(1),
    async open() {
      await this.reached();
      waiting.shift()();
    },
  };
}

export function replyCases(visit: Visit) {
  test("edits made after sending outrank the reply, even those that end at the old value", async () => {
    const gate = createGate();
    function Echo({ text }) {
      return (
        <form>
          <input name="text" value={text} onInput={Echo.actions.save} />
        </form>
      );
    }
    Echo.state = { text: "" };
    Echo.actions = {
      save: action(Echo, z.object({ text: z.string() }), async ({ params, set }) => {
        await gate.pass();
        set(params);
      }),
    };
    const { page, fields } = await stage(visit, <Echo />, { components: { Echo } });
    const answer = async (served: string, shown: string) => {
      await gate.open();
      await expect.poll(() => page.$eval("input", (input) => input.defaultValue)).toBe(served);
      expect(await fields()).toBe(`text=${shown}`);
    };
    await page.type("input", "a");
    await gate.reached();
    await page.keyboard.type("bc");
    await page.keyboard.press("Backspace");
    await answer("a", "ab");
    await answer("ab", "ab");
    await answer("abc", "ab");
    await answer("ab", "ab");
  });

  test("only a form's own successful submit clears what it sent", async () => {
    function Chat({ topic, sent }) {
      return (
        <form onSubmit={Chat.actions.send}>
          <p>{`${topic}:${sent}`}</p>
          <input name="line" />
        </form>
      );
    }
    Chat.state = { sent: "" };
    Chat.actions = {
      send: action(Chat, z.object({ line: z.string() }), ({ params, set }) => {
        if (params.line.length < 3) throw new ActionError("Too short");
        set({ sent: params.line });
      }),
    };
    const { page, show, fields, html } = await stage(visit, <Chat topic="a" />, { components: { Chat } });
    await page.type("[name=line]", "hi");
    await page.keyboard.press("Enter");
    await idle(page);
    await show(<Chat topic="b" />);
    expect(await fields()).toBe("_live=&line=hi");
    await page.keyboard.type("!");
    await page.keyboard.press("Enter");
    await idle(page);
    await page.keyboard.type("next");
    expect([await html("p"), await fields()]).toEqual(["<p>b:hi!</p>", "_live=&line=next"]);
  });
}
