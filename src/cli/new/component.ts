import type { Files } from "../files.ts";

const COMPONENT = `import { eq } from "drizzle-orm";
import { action, css } from "hono-live";
import { form } from "hono-live/forms";
import { z } from "zod";
import { db } from "../db/index.ts";
import { tasks } from "../db/schema.ts";

export async function TaskList() {
  // The query is the subscription: any commit that can change its result re-renders the list.
  const rows = await db.select().from(tasks).orderBy(tasks.id);
  const { add, mark, remove } = TaskList.actions;
  const f = form(add);
  return (
    <section>
      <f.Form>
        <f.Field name="title" label="New task" autocomplete="off" />
        <f.Submit>Add</f.Submit>
      </f.Form>
      {rows.length === 0 && <p>Nothing to do yet.</p>}
      <ul>
        {rows.map(({ id, title, done }) => (
          <li key={id}>
            <label>
              <input type="checkbox" name="done" checked={done} onChange={mark.with({ id })} /> {title}
            </label>
            <button type="button" aria-label={\`Remove \${title}\`} onClick={remove.with({ id })}>
              Remove
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

// Params come from the browser. Once tasks have owners, check the owner in these queries.
TaskList.actions = {
  add: action(TaskList, z.object({ title: z.string().trim().min(1).max(200) }), ({ params }) =>
    db.insert(tasks).values(params),
  ),
  mark: action(TaskList, z.object({ id: z.int(), done: z.boolean() }), ({ params }) =>
    db.update(tasks).set({ done: params.done }).where(eq(tasks.id, params.id)),
  ),
  remove: action(TaskList, z.object({ id: z.int() }), ({ params }) =>
    db.delete(tasks).where(eq(tasks.id, params.id)),
  ),
};

TaskList.css = css(new URL("./task-list.css", import.meta.url));`;

const STYLESHEET = `/* These rules reach this component alone. */
form,
li,
label {
  display: flex;
  gap: 0.5rem;
}

ul {
  padding: 0;
}

li {
  align-items: center;
  padding: 0.5rem 0;
  border-top: 1px solid #8884;
}

label {
  flex: 1;
  overflow-wrap: anywhere;
}

label:has(:checked) {
  text-decoration: line-through;
}

form {
  align-items: start;
}

form button {
  margin-top: 1lh;
}

[data-part="field"] {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
}

[data-part="error"] {
  margin: 0.25rem 0 0;
  color: light-dark(#b91c1c, #fca5a5);
}`;

const TEST = `import { visit } from "hono-live/testing";
import { expect, onTestFinished, test } from "vitest";
import { app } from "../app.tsx";
import { db } from "../db/index.ts";
import { tasks } from "../db/schema.ts";

async function open() {
  const page = await visit(app, "/");
  onTestFinished(() => page.close());
  return page;
}

test("a task that one person adds, another can finish and remove", async () => {
  const first = await open();
  const second = await open();

  await first.fill(first.getByLabelText("New task"), "Water the plants");
  await first.click(first.getByRole("button", { name: "Add" }));

  await second.click(await second.findByLabelText("Water the plants"));
  expect(db.select().from(tasks).all()).toMatchObject([{ title: "Water the plants", done: true }]);

  await second.click(second.getByRole("button", { name: "Remove Water the plants" }));
  await first.findByText("Nothing to do yet.");
});`;

const PREVIEW = `import { TaskList } from "./task-list.tsx";

export const TaskListScenarios = {
  basic: () => <TaskList />,
};`;

export const COMPONENT_FILES: Files = {
  "src/components/task-list.tsx": COMPONENT,
  "src/components/task-list.css": STYLESHEET,
  "src/components/task-list.test.tsx": TEST,
  "src/components/task-list.preview.tsx": PREVIEW,
};
