import { me } from "./access.ts";
import { db } from "./db/index.ts";
import { activities, notifications } from "./db/schema.ts";

// Plain inserts: the feed and the inbox follow their tables.

/** Adds what the viewer did to a project's activity. */
export function record(projectId: number, text: string): void {
  db.insert(activities).values({ projectId, userId: me().id, text }).run();
}

/** Puts what the viewer did in someone else's inbox. */
export function notify(userId: number | null, text: string): void {
  if (userId === null || userId === me().id) return;
  db.insert(notifications).values({ userId, senderId: me().id, text }).run();
}
