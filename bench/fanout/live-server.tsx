import { and, eq } from "drizzle-orm";
import { viewer } from "hono-live";
import { liveApp } from "../support/live-app.tsx";
import { offer } from "../support/process.ts";
import { members, nodeServer, openDatabase, rowMarkup, type Task, tasks } from "../support/sample.tsx";

const kind = process.argv[2] as string;
const db = openDatabase(1, 10_000);

function Row({ task }: { task: Task }) {
  return rowMarkup(task);
}
Row.subscribesTo = { task: tasks };
Row.shared = kind.startsWith("shared");

async function isMember({ task }: { task: Task }): Promise<boolean> {
  const own = and(eq(members.userId, Number(viewer()?.id)), eq(members.projectId, task.projectId));
  return (await db.$count(members, own)) > 0;
}
if (kind.endsWith("Authorized")) Object.assign(Row, { authorize: isMember });

const { app } = liveApp(db, { Row }, () => <Row task={db.select().from(tasks).get() as Task} />);

// A re-render keeps a token that is under ten seconds old. Moving the clock shows what rarer updates cost.
let skippedMs = 0;
if (kind === "perViewerResealed") {
  const { now } = Date;
  Date.now = () => now() + skippedMs;
}

await offer(nodeServer(app), {
  update(title: string): void {
    skippedMs += 12_000;
    db.update(tasks).set({ title }).where(eq(tasks.id, 1)).run();
  },
});
