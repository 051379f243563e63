import { eq } from "drizzle-orm";
import { action, toggle } from "hono-live";
import type { JSX } from "preact";
import { z } from "zod";
import { isMember, mayRemove } from "../access.ts";
import { db } from "../db/index.ts";
import { findUser, roleOf } from "../db/queries.ts";
import { type Task, tasks } from "../db/schema.ts";
import { notify, record } from "../news.ts";
import { Button, Icon } from "../ui/index.ts";
import { TaskBadges, TaskDetails } from "./task-details.tsx";
import { UserAvatar } from "./user-avatar.tsx";

type Props = { task: Task; open?: boolean };

export function TaskRow({ task, open }: Props): JSX.Element {
  const { finish, rename, remove } = TaskRow.actions;
  return (
    <li class="px-4">
      <div class="flex items-center gap-3">
        <input
          type="checkbox"
          name="done"
          checked={task.done}
          onChange={finish}
          aria-label={`Done: ${task.title}`}
          class="size-4.5 shrink-0 cursor-pointer"
        />
        <button
          type="button"
          onClick={toggle(TaskRow, "open")}
          aria-expanded={open}
          class="flex min-h-10 min-w-0 flex-1 cursor-pointer flex-wrap items-center gap-x-2 gap-y-1 py-2 text-start"
        >
          <span class={`me-auto wrap-anywhere ${task.done ? "text-muted line-through" : "font-medium"}`}>
            {task.title}
          </span>
          <TaskBadges task={task} />
        </button>
        <UserAvatar user={task.assigneeId ? findUser(task.assigneeId) : undefined} size="sm" />
      </div>
      {open && (
        <div class="space-y-3 ps-7.5 pb-4">
          <TaskDetails task={task} />
          <form onSubmit={rename} class="flex flex-wrap gap-2">
            <input name="title" value={task.title} aria-label="Title" required class="flex-1 basis-48" />
            <Button type="submit">Rename</Button>
            <Button href={`/tasks/${task.id}`}>
              <Icon name="edit" /> Edit
            </Button>
            {mayRemove(task) && (
              <Button square aria-label="Delete" onClick={remove.confirm(`Delete “${task.title}”?`)}>
                <Icon name="trash" class="text-danger" />
              </Button>
            )}
          </form>
        </div>
      )}
    </li>
  );
}

export const Title = z.string().trim().min(1).max(120);

TaskRow.subscribesTo = { task: tasks };

TaskRow.clientState = { open: z.boolean().default(false) };

// A task can move to another project, so the list's check is not enough.
TaskRow.authorize = ({ task }: Props, { action }: { action?: string }) => {
  if (!isMember(task.projectId)) return false;
  // What any member may do is listed, so that a new action starts out with the stricter rule.
  return !action || ["finish", "rename"].includes(action) || mayRemove(task);
};

TaskRow.actions = {
  finish: action(TaskRow, z.object({ done: z.boolean() }), async ({ props: { task }, params }) => {
    await db.update(tasks).set(params).where(eq(tasks.id, task.id));
    const news = `${params.done ? "finished" : "reopened"} “${task.title}”`;
    record(task.projectId, news);
    if (task.assigneeId && roleOf(task.assigneeId, task.projectId)) notify(task.assigneeId, news);
  }),
  rename: action(TaskRow, z.object({ title: Title }), ({ props, params }) =>
    db.update(tasks).set(params).where(eq(tasks.id, props.task.id)),
  ),
  remove: action(TaskRow, async ({ props: { task } }) => {
    await db.delete(tasks).where(eq(tasks.id, task.id));
    record(task.projectId, `deleted “${task.title}”`);
  }),
};
