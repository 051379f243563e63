import { and, eq, getTableColumns } from "drizzle-orm";
import { cached } from "hono-live";
import { db } from "./index.ts";
import { attachments, members, projects, users } from "./schema.ts";

// `cached` runs a query once a request however many components ask, and subscribes each of them to it.

export const findUser = cached((id: number) => db.select().from(users).where(eq(users.id, id)).get());

export const roleOf = cached(
  (userId: number, projectId: number) =>
    db
      .select()
      .from(members)
      .where(and(eq(members.userId, userId), eq(members.projectId, projectId)))
      .get()?.role,
);

export const projectsOf = cached((userId: number) =>
  db
    .select(getTableColumns(projects))
    .from(members)
    .innerJoin(projects, eq(projects.id, members.projectId))
    .where(eq(members.userId, userId))
    .orderBy(projects.id)
    .all(),
);

export const membersOf = cached((projectId: number) =>
  db
    .select(getTableColumns(users))
    .from(members)
    .innerJoin(users, eq(users.id, members.userId))
    .where(eq(members.projectId, projectId))
    .orderBy(users.id)
    .all(),
);

export const attachmentName = cached(
  (taskId: number) =>
    db.select({ name: attachments.name }).from(attachments).where(eq(attachments.taskId, taskId)).get()?.name,
);
