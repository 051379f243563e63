import { and, eq } from "drizzle-orm";
import { ActionError, action } from "hono-live";
import type { JSX } from "preact";
import { z } from "zod";
import { isMember, isOwner } from "../access.ts";
import { db } from "../db/index.ts";
import { findUser, membersOf, roleOf } from "../db/queries.ts";
import { members, type Project, projects, users } from "../db/schema.ts";
import { notify } from "../news.ts";
import { Badge, Button, Dialog, DialogBody, DialogHeader, DialogTrigger, Icon } from "../ui/index.ts";
import { UserAvatar } from "./user-avatar.tsx";

type Props = { project: Project };

export async function Members({ project }: Props): Promise<JSX.Element> {
  const { add, remove } = Members.actions;
  const manages = isOwner(project.id);
  const listed = manages ? await db.select().from(users) : membersOf(project.id);
  return (
    <div>
      <Dialog size="sm">
        <DialogTrigger>
          <Icon name="user" /> Members
        </DialogTrigger>
        <DialogHeader description="Only members can see this project.">Members</DialogHeader>
        <DialogBody>
          <ul class="space-y-3">
            {listed.map((user) => {
              const role = roleOf(user.id, project.id);
              const [change, verb] = role ? [remove, "Remove"] : [add, "Add"];
              return (
                <li id={`member-${user.id}`} class="flex items-center gap-3">
                  <UserAvatar user={user} aria-hidden />
                  <span class="flex-1 truncate">{user.name}</span>
                  {role === "owner" && <Badge tone="accent">Owner</Badge>}
                  {role !== "owner" && manages && (
                    <Button
                      size="sm"
                      variant={role ? "secondary" : "primary"}
                      aria-label={`${verb} ${user.name}`}
                      onClick={change.with({ userId: user.id })}
                    >
                      {verb}
                    </Button>
                  )}
                </li>
              );
            })}
          </ul>
        </DialogBody>
      </Dialog>
    </div>
  );
}

Members.subscribesTo = { project: projects };

Members.authorize = ({ project }: Props, { action }: { action?: string }) =>
  action ? isOwner(project.id) : isMember(project.id);

// The browser can alter what `.with()` holds, so neither action takes the id on trust.
const Person = z.object({ userId: z.int() });

Members.actions = {
  add: action(Members, Person, async ({ props: { project }, params: { userId } }) => {
    if (!findUser(userId)) throw new ActionError("That person no longer has an account.");
    const added = await db.insert(members).values({ projectId: project.id, userId }).onConflictDoNothing();
    if (added.changes) notify(userId, `added you to ${project.name}`);
  }),
  remove: action(Members, Person, ({ props: { project }, params: { userId } }) =>
    db
      .delete(members)
      .where(and(eq(members.projectId, project.id), eq(members.userId, userId), eq(members.role, "member"))),
  ),
};
