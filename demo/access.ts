import { HTTPException } from "hono/http-exception";
import { viewer } from "hono-live";
import { roleOf } from "./db/queries.ts";
import type { Task, User } from "./db/schema.ts";

declare module "hono-live" {
  interface Register {
    viewer: User;
  }
}

/** The viewer, on pages that are behind the sign-in. */
export function me(): User {
  const user = viewer();
  if (!user) throw new HTTPException(401);
  return user;
}

// These read the database, so `authorize` is asked again when a membership changes.

export const isMember = (projectId: number): boolean => roleOf(me().id, projectId) !== undefined;

export const isOwner = (projectId: number): boolean => roleOf(me().id, projectId) === "owner";

/** To delete a task, or to move it: whoever could move it to a project of their own could delete it there. */
export const mayRemove = (task: Task): boolean => task.authorId === me().id || isOwner(task.projectId);
