import { desc, eq } from "drizzle-orm";
import { action } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import {
  Alert,
  Button,
  DataTable,
  Dialog,
  DialogBody,
  DialogFooter,
  DialogHeader,
  DialogTrigger,
  Dropdown,
  DropdownItem,
  DropdownTrigger,
} from "../../../demo/ui/index.ts";
import { createDatabase, tasks } from "../../support/database.ts";
import { idle, text, texts } from "../harness.ts";
import { focused, openThemed, scriptsLoaded } from "./themed.fixture.tsx";

async function board() {
  const { db, source } = createDatabase(["Write", "Review"]);
  const menu = ({ id, title }) => (
    <Dropdown>
      <DropdownTrigger>Options for {title}</DropdownTrigger>
      <DropdownItem command="show-modal" commandfor="add">
        Add another
      </DropdownItem>
      <DropdownItem onClick={Board.actions.remove.with({ id })}>Delete</DropdownItem>
    </Dropdown>
  );
  const columns = [
    { header: "Task", cell: (task) => task.title },
    { header: "Options", cell: menu },
  ];
  async function Board() {
    const rows = await db.select().from(tasks).orderBy(desc(tasks.id));
    return (
      <div>
        {rows.length > 2 && <Alert dismissible>{rows.length} is a lot</Alert>}
        <Dialog id="add" onSubmit={Board.actions.add}>
          <DialogTrigger>New task</DialogTrigger>
          <DialogHeader>Task {rows.length + 1}</DialogHeader>
          <DialogBody>
            <input name="title" aria-label="Title" autofocus />
          </DialogBody>
          <DialogFooter>
            <Button type="submit">Add</Button>
          </DialogFooter>
        </Dialog>
        <DataTable label="Tasks" columns={columns} rows={rows} rowId={({ id }) => `task-${id}`} />
      </div>
    );
  }
  Board.actions = {
    add: action(Board, z.object({ title: z.string().min(3) }), async ({ params, emit }) => {
      await db.insert(tasks).values(params);
      emit("dialog:close");
    }),
    remove: action(Board, z.object({ id: z.number() }), ({ params }) =>
      db.delete(tasks).where(eq(tasks.id, params.id)),
    ),
  };
  const { page } = await openThemed({ source, components: { Board }, page: () => <Board /> });
  return { db, page, titles: () => texts(page, "tbody th") };
}

test("an open dialog stays modal through patches and a refusal, with its draft, and its action closes it", async () => {
  const { db, page, titles } = await board();
  await page.getByText("New task").click();
  await page.keyboard.type("Sh");
  await db.insert(tasks).values({ title: "Plan" });
  await text(page, "dialog h2").toBe("Task 4");
  await page.keyboard.press("Enter");
  await page.getByRole("alert").waitFor();
  await idle(page);
  expect(await page.locator("dialog:modal").count()).toBe(1);

  await page.getByLabel("Title").press("End");
  await page.keyboard.type("ip");
  await page.keyboard.press("Enter");
  await titles().toEqual(["Ship", "Plan", "Review", "Write"]);
  await focused(page).toBe("New task");
  expect(await page.locator("dialog[open]").count()).toBe(0);
  expect(await page.getByLabel("Title").inputValue()).toBe("");
});

test("an open menu stays with its row when another is inserted above, and its item acts on that row", async () => {
  const { db, page, titles } = await board();
  await page.getByText("Options for Review").press("ArrowUp");
  await focused(page).toBe("Delete");
  await db.insert(tasks).values({ title: "Plan" });
  await titles().toEqual(["Plan", "Review", "Write"]);
  expect(await page.getByRole("menu", { name: "Options for Review" }).isVisible()).toBe(true);
  await page.keyboard.press("Enter");
  await titles().toEqual(["Plan", "Write"]);

  // A menu that came in a patch has its script, and an item can open a dialog.
  await page.getByText("Options for Plan").press("ArrowDown");
  await page.keyboard.press("Enter");
  await focused(page).toBe("Title");
  await page.keyboard.press("Escape");
  await focused(page).toBe("Options for Plan");
});

test("a dismissed alert stays away through a patch, and returns with a new message", async () => {
  const { db, page, titles } = await board();
  await db.insert(tasks).values({ title: "Plan" });
  await titles().toHaveLength(3);
  await scriptsLoaded(page);
  await page.getByLabel("Dismiss").click();
  await db.update(tasks).set({ title: "Think" }).where(eq(tasks.id, 3));
  await titles().toContain("Think");
  expect(await page.getByRole("status").count()).toBe(0);
  await db.insert(tasks).values({ title: "Ship" });
  await expect.poll(() => page.getByRole("status").allTextContents()).toEqual(["4 is a lot"]);
});
