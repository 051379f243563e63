import { and, eq, getTableColumns } from "drizzle-orm";
import type { JSX } from "preact";
import { isMember, me } from "../access.ts";
import { db } from "../db/index.ts";
import { users, visits } from "../db/schema.ts";
import { Badge } from "../ui/index.ts";
import { UserAvatar } from "./user-avatar.tsx";

type Props = { projectId: number };

export async function Online({ projectId }: Props): Promise<JSX.Element> {
  const here = await db
    .selectDistinct(getTableColumns(users))
    .from(visits)
    .innerJoin(users, eq(users.id, visits.userId))
    .where(eq(visits.projectId, projectId))
    .orderBy(users.id);
  return (
    <div class="flex items-center gap-1">
      {here.map((user) => (
        <UserAvatar user={user} size="sm" />
      ))}
      <Badge tone="success" dot class="my-px ms-1">
        {here.length} online
      </Badge>
    </div>
  );
}

Online.authorize = ({ projectId }: Props) => isMember(projectId);

Online.onConnect = ({ projectId }: Props) => db.insert(visits).values({ projectId, userId: me().id });

// One row only: they may have it open in another window too.
Online.onDisconnect = ({ projectId }: Props) =>
  db
    .delete(visits)
    .where(and(eq(visits.projectId, projectId), eq(visits.userId, me().id)))
    .limit(1);
