import { and, eq } from "drizzle-orm";
import type { JSX } from "preact";
import { isMember } from "../access.ts";
import { db } from "../db/index.ts";
import { tasks } from "../db/schema.ts";

type Props = { projectId: number };

export async function Progress({ projectId }: Props): Promise<JSX.Element> {
  const inProject = eq(tasks.projectId, projectId);
  const total = await db.$count(tasks, inProject);
  const done = await db.$count(tasks, and(inProject, eq(tasks.done, true)));
  return (
    <label class="flex items-center gap-2 text-xs whitespace-nowrap text-muted tabular-nums">
      <progress value={done} max={total || 1} class="w-16" />
      {done} of {total} done
    </label>
  );
}

// The same for everyone, so it is rendered once and pushed to all who are authorised.
Progress.shared = true;
Progress.authorize = ({ projectId }: Props) => isMember(projectId);
