import { randomUUID } from "node:crypto";
import { eq } from "drizzle-orm";
import { ActionError, action } from "hono-live";
import type { JSX } from "preact";
import { z } from "zod";
import { isMember, mayRemove, me } from "../access.ts";
import { db } from "../db/index.ts";
import { attachmentName, membersOf, projectsOf, roleOf } from "../db/queries.ts";
import { attachments, LABELS, type Task, tasks } from "../db/schema.ts";
import { form } from "../form.tsx";
import { notify, record } from "../news.ts";
import { Button, Card, CardFooter, CardHeader } from "../ui/index.ts";
import { AttachmentLink } from "./task-details.tsx";
import { Title } from "./task-row.tsx";

const Changes = z.object({
  title: Title,
  notes: z.string().max(2000),
  projectId: z.int(),
  assigneeId: z.int().nullable(),
  dueOn: z.iso.date().nullable().meta({ label: "Due date" }),
  labels: z.array(z.enum(LABELS)),
  checklist: z
    .array(
      z.object({ id: z.string().max(36).optional(), text: Title.meta({ label: "Step" }), done: z.boolean() }),
    )
    .max(20),
  attachment: z.file().max(2_000_000).optional(),
  removeAttachment: z.boolean(),
});

type Props = { task: Task };

export function TaskEditor({ task }: Props): JSX.Element {
  const f = form(TaskEditor.actions.save, { values: task });
  return (
    <f.Form validate="blur">
      <Card>
        <CardHeader as="h1" title="Edit task" />
        <div class="grid grid-cols-1 gap-5">
          <f.Errors />
          <f.Field name="title" />
          <f.Field name="notes" as="textarea" rows={3} />
          <div class="grid gap-5 sm:grid-cols-3">
            <f.Field name="projectId" choices={projectsOf(me().id)} />
            <f.Field name="assigneeId" choices={membersOf(task.projectId)} blank="Nobody" />
            <f.Field name="dueOn" />
          </div>
          <f.Field name="labels" />
          <f.Each name="checklist" add="Add a step">
            {(row) => (
              <>
                <row.Field name="id" as="hidden" />
                <row.Field name="done" label={false} class="pt-2" />
                <row.Field name="text" label={false} class="flex-1" />
              </>
            )}
          </f.Each>
          <f.Field name="attachment" hint="One file of up to 2 MB. A new one replaces the last." />
          {attachmentName(task.id) !== undefined && (
            <div class="flex flex-wrap justify-between gap-3">
              <AttachmentLink task={task} />
              <f.Field name="removeAttachment" />
            </div>
          )}
        </div>
        <CardFooter>
          <Button href={`/projects/${task.projectId}`} variant="ghost">
            Cancel
          </Button>
          <f.Submit>Save</f.Submit>
        </CardFooter>
      </Card>
    </f.Form>
  );
}

TaskEditor.subscribesTo = { task: tasks };

TaskEditor.authorize = ({ task }: Props) => isMember(task.projectId);

TaskEditor.actions = {
  save: action(TaskEditor, Changes, async ({ props: { task }, params, redirect }) => {
    const { attachment, removeAttachment, ...changes } = params;
    const { projectId, assigneeId, title } = changes;
    // A select's choices don't limit what a browser can send.
    if (!isMember(projectId)) throw new ActionError("Choose one of your projects", { field: "projectId" });
    if (projectId !== task.projectId && !mayRemove(task)) {
      throw new ActionError("Only its author or the project's owner can move it", { field: "projectId" });
    }
    if (assigneeId !== null && !roleOf(assigneeId, projectId)) {
      throw new ActionError("Choose a member of that project", { field: "assigneeId" });
    }
    const checklist = changes.checklist.map((step) => ({ ...step, id: step.id || randomUUID() }));
    const file = attachment && {
      taskId: task.id,
      name: attachment.name,
      content: Buffer.from(await attachment.arrayBuffer()),
    };

    db.transaction(() => {
      db.update(tasks)
        .set({ ...changes, checklist })
        .where(eq(tasks.id, task.id))
        .run();
      if (file || removeAttachment) db.delete(attachments).where(eq(attachments.taskId, task.id)).run();
      if (file) db.insert(attachments).values(file).run();
      if (assigneeId !== task.assigneeId) notify(assigneeId, `gave you “${title}”`);
      record(projectId, `edited “${title}”`);
    });
    redirect(`/projects/${projectId}`);
  }),
};
