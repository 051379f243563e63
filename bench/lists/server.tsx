import { eq } from "drizzle-orm";
import { action, LiveList } from "hono-live";
import { z } from "zod";
import { liveApp } from "../support/live-app.tsx";
import { offer } from "../support/process.ts";
import { nodeServer, openDatabase, rowMarkup, type Task, tasks } from "../support/sample.tsx";

const [kind, length] = process.argv.slice(2);
const db = openDatabase(Number(length));
let renders = 0;

function Row({ task }: { task: Task }) {
  renders++;
  return rowMarkup(
    task,
    <form onSubmit={Row.actions.rename}>
      <input name="title" aria-label="Title" />
    </form>,
  );
}
Row.subscribesTo = { task: tasks };
Row.actions = {
  rename: action(Row, z.object({ title: z.string() }), ({ props, params }) =>
    db.update(tasks).set(params).where(eq(tasks.id, props.task.id)),
  ),
};

async function Tracked() {
  renders++;
  const rows = await db.select().from(tasks).where(eq(tasks.projectId, 1)).orderBy(tasks.id);
  return (
    <ul>
      {rows.map((task) => (
        <Row task={task} />
      ))}
    </ul>
  );
}

const { app } = liveApp(db, { Row, Tracked }, () =>
  kind === "LiveList" ? <LiveList of={Row} as="ul" where={{ projectId: 1 }} /> : <Tracked />,
);

/** Each write returns the time just before it, in milliseconds since 1970. */
function timed(write: { run(): unknown }): number {
  const time = performance.timeOrigin + performance.now();
  write.run();
  return time;
}

await offer(nodeServer(app), {
  edit: (title: string) => timed(db.update(tasks).set({ title }).where(eq(tasks.id, 1))),
  insert: (title: string) => timed(db.insert(tasks).values({ projectId: 1, title })),
  renders: () => renders,
});
