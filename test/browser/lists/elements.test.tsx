import { action, LiveList } from "hono-live";
import { expect, test } from "vitest";
import { tasks } from "../../support/database.ts";
import { idle, open, text } from "../harness.ts";
import { listParts } from "./list.fixture.tsx";

const TITLES = Array.from({ length: 60 }, (_, index) => `row ${index + 1}`);

/** Each write, and the first title that it leaves. All change what is above row 30, and one moves it. */
const WRITES = [
  ["insert into tasks (title, rank) values ('new', 0), ('newer', -1)", "newer"],
  ["delete from tasks where id < 5 or id > 60", "row 5"],
  ["update tasks set rank = -1 where id = 50", "row 50"],
  ["update tasks set rank = 315 where id = 30; update tasks set title = 'top' where id = 50", "top"],
];

async function openRanked(Line, jsx) {
  const { sql, serve } = listParts(TITLES);
  sql("update tasks set rank = 10 * id");
  Line.subscribesTo = { task: tasks };
  const { url, errors } = await serve(() => jsx, { components: { Line } });
  return { sql, errors, page: await open(url, { viewport: { width: 600, height: 300 } }) };
}

test("in a tbody, a row keeps its state, text and focus, and the reader's place holds", async () => {
  const Line = ({ task, count }) => (
    <tr id={`task-${task.id}`}>
      <th>{task.title}</th>
      <td>
        <button type="button" onClick={Line.actions.add}>
          {count}
        </button>
        <input aria-label="Note" />
      </td>
    </tr>
  );
  Line.state = { count: 0 };
  Line.actions = { add: action(Line, ({ props, set }) => set({ count: props.count + 1 })) };
  const { page, sql, errors } = await openRanked(
    Line,
    <table>
      <LiveList of={Line} as="tbody" orderBy={{ rank: "asc" }} />
    </table>,
  );
  await page.click("#task-30 button");
  await text(page, "#task-30 button").toBe("1");
  await page.fill("#task-30 input", "draft");
  await page.$eval("#task-28", (row) => row.scrollIntoView());
  const topOf = (id: string) => page.$eval(id, (row) => Math.round(row.getBoundingClientRect().top));
  const before = await topOf("#task-30");
  for (const [statement, first] of WRITES) {
    sql(statement);
    await text(page, "tbody > tr > th").toBe(first);
    await idle(page);
    expect(
      await page.$eval("#task-30 input", (input) => input === document.activeElement && input.value),
    ).toBe("draft");
    expect(await page.textContent("#task-30 button")).toBe("1");
    // The last write moves the row itself one place down.
    if (first !== "top") expect(Math.abs((await topOf("#task-30")) - before)).toBeLessThanOrEqual(1);
  }
  expect(await page.textContent("#task-31 + tr th")).toBe("row 30");
  expect(errors).toEqual([]);
});

test("a select keeps its focus and the user's choices, and stays scrolled to them", async () => {
  const Line = ({ task }) => <option value={task.id}>{task.title}</option>;
  const { page, sql, errors } = await openRanked(
    Line,
    <LiveList of={Line} as="select" multiple size={12} orderBy={{ rank: "asc" }} />,
  );
  await page.click("option[value='30']");
  await page.click("option[value='32']", { modifiers: ["ControlOrMeta"] });
  for (const [statement, first] of WRITES) {
    sql(statement);
    await text(page, "option").toBe(first);
    await idle(page);
    const seen = await page.$eval("select", (select) => {
      const [box, last] = [select, select.selectedOptions[1]].map((element) =>
        element.getBoundingClientRect(),
      );
      return {
        focused: select === document.activeElement,
        chosen: [...select.selectedOptions].map(({ value }) => value),
        inView: last.top >= box.top && last.bottom <= box.bottom,
      };
    });
    expect(seen, statement).toEqual({ focused: true, chosen: ["30", "32"], inView: true });
  }
  expect(errors).toEqual([]);
});
