import { and, eq, sql } from "drizzle-orm";
import { action, bind, inUrl } from "hono-live";
import type { JSX } from "preact";
import { z } from "zod";
import { isMember, me } from "../access.ts";
import { db } from "../db/index.ts";
import { tasks } from "../db/schema.ts";
import { record } from "../news.ts";
import { Button, Card, CardFooter, CardHeader, EmptyState, Icon } from "../ui/index.ts";
import { Progress } from "./progress.tsx";
import { TaskRow, Title } from "./task-row.tsx";

type Props = { projectId: number; q?: string };

export async function TaskList({ projectId, q = "" }: Props): Promise<JSX.Element> {
  // The query is the subscription: any commit that can change its result re-renders the list.
  const found = await db
    .select()
    .from(tasks)
    .where(and(eq(tasks.projectId, projectId), sql`instr(lower(${tasks.title}), lower(${q.trim()}))`))
    .orderBy(tasks.id);

  return (
    <Card padding="none">
      <CardHeader title="Tasks" class="flex-wrap px-4 py-2.5">
        <Progress projectId={projectId} />
        <input
          type="search"
          aria-label="Search tasks"
          placeholder="Search"
          class="min-[30rem]:w-40"
          {...bind(TaskList, "q", { debounce: 150 })}
        />
      </CardHeader>
      <ul aria-label="Tasks" class="divide-y">
        {found.map((task) => (
          <TaskRow task={task} />
        ))}
      </ul>
      {found.length === 0 && (
        <EmptyState
          icon={q ? "search" : "check"}
          title={q ? "No task matches" : "No tasks yet"}
          description={q ? "Try fewer letters." : "Add the first one below."}
          class="border-0"
        />
      )}
      <CardFooter class="px-4 py-2.5">
        <form onSubmit={TaskList.actions.add} class="flex flex-1 gap-2">
          <input name="title" aria-label="New task" placeholder="Add a task" autocomplete="off" required />
          <Button type="submit" variant="primary">
            <Icon name="plus" /> Add
          </Button>
        </form>
      </CardFooter>
    </Card>
  );
}

TaskList.clientState = { q: inUrl(z.string().default("")) };

TaskList.authorize = ({ projectId }: Props) => isMember(projectId);

TaskList.actions = {
  add: action(
    TaskList,
    z.object({ title: Title }),
    async ({ props: { projectId }, params: { title }, set }) => {
      await db.insert(tasks).values({ projectId, title, authorId: me().id });
      record(projectId, `added “${title}”`);
      // A search could hide the new task.
      set({ q: "" });
    },
  ),
};
