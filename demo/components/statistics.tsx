import { setTimeout } from "node:timers/promises";
import { count, eq, sql } from "drizzle-orm";
import type { JSX } from "preact";
import { me } from "../access.ts";
import { db } from "../db/index.ts";
import { members, projects, tasks } from "../db/schema.ts";
import { Alert, Card, DataTable, EmptyState } from "../ui/index.ts";

export async function Statistics(): Promise<JSX.Element> {
  // Slow on purpose, as a real report would be, so that its placeholder can be seen.
  await setTimeout(700);
  const rows = await db
    .select({ name: projects.name, total: count(tasks.id), done: count(sql`nullif(${tasks.done}, 0)`) })
    .from(members)
    .innerJoin(projects, eq(projects.id, members.projectId))
    .leftJoin(tasks, eq(tasks.projectId, projects.id))
    .where(eq(members.userId, me().id))
    .groupBy(projects.id);
  return (
    <DataTable
      label="Statistics"
      rows={rows}
      columns={[
        { header: "Project", cell: ({ name }) => name },
        { header: "Open", cell: ({ total, done }) => total - done, align: "end" },
        { header: "Done", cell: ({ done }) => done, align: "end" },
      ]}
      empty={<EmptyState icon="board" title="No projects to count" class="border-0" />}
    />
  );
}

// The page is sent with this, and doesn't wait.
Statistics.placeholder = (
  <Card role="status" class="h-32">
    <p class="text-muted">Counting tasks…</p>
    <div class="mt-3 h-3 rounded-full bg-sunken motion-safe:animate-pulse" />
    <div class="mt-3 h-3 w-2/3 rounded-full bg-sunken motion-safe:animate-pulse" />
  </Card>
);

Statistics.errorFallback = (
  <Alert tone="error" title="The statistics could not be loaded">
    Reload the page to try again.
  </Alert>
);
