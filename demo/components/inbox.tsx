import { and, eq } from "drizzle-orm";
import { action, LiveList } from "hono-live";
import type { JSX } from "preact";
import { me } from "../access.ts";
import { db } from "../db/index.ts";
import { type Notification, notifications } from "../db/schema.ts";
import { Badge, Button, Card, EmptyState, Icon } from "../ui/index.ts";
import { Heading } from "./heading.tsx";
import { NewsLine } from "./news-line.tsx";

const myUnread = () => and(eq(notifications.userId, me().id), eq(notifications.read, false));

export async function UnreadCount(): Promise<JSX.Element | null> {
  const count = await db.$count(notifications, myUnread());
  if (count === 0) return null;
  return (
    <Badge tone="accent" class="ms-1.5 h-5 px-1.5">
      {count} <span class="sr-only">unread</span>
    </Badge>
  );
}

export function Inbox(): JSX.Element {
  return (
    <div class="space-y-4">
      <Heading title="Inbox" description="Pokes, invitations and news of your tasks.">
        <Button onClick={Inbox.actions.readAll}>
          <Icon name="check" /> Mark all as read
        </Button>
      </Heading>
      <Card padding="none">
        <LiveList
          of={InboxRow}
          as="ul"
          where={{ userId: me().id }}
          orderBy={{ id: "desc" }}
          limit={200}
          empty={
            <li>
              <EmptyState
                title="Nothing here yet"
                description="New items appear at the top."
                class="border-0"
              />
            </li>
          }
          aria-label="Notifications"
          class="divide-y"
        />
      </Card>
    </div>
  );
}

Inbox.actions = {
  readAll: action(Inbox, () => db.update(notifications).set({ read: true }).where(myUnread())),
};

type RowProps = { notification: Notification };

export function InboxRow({ notification }: RowProps): JSX.Element {
  return (
    <li class={`flex items-center gap-3 px-4 py-3 ${notification.read ? "text-muted" : ""}`}>
      <NewsLine userId={notification.senderId} at={notification.createdAt}>
        {notification.text}
      </NewsLine>
      {!notification.read && (
        <Button size="sm" onClick={InboxRow.actions.read}>
          Mark as read
        </Button>
      )}
    </li>
  );
}

InboxRow.subscribesTo = { notification: notifications };

InboxRow.authorize = ({ notification }: RowProps) => notification.userId === me().id;

InboxRow.actions = {
  read: action(InboxRow, ({ props }) =>
    db.update(notifications).set({ read: true }).where(eq(notifications.id, props.notification.id)),
  ),
};
