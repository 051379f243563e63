import { inArray } from "drizzle-orm";
import { action, LiveList, on } from "hono-live";
import type { JSX } from "preact";
import { isMember, me } from "../access.ts";
import { db } from "../db/index.ts";
import { projectsOf } from "../db/queries.ts";
import { type Activity, activities } from "../db/schema.ts";
import { Button, Card, CardFooter, CardHeader, EmptyState } from "../ui/index.ts";
import { NewsLine } from "./news-line.tsx";

const STEP = 20;

export async function ActivityFeed({ limit = STEP }: { limit?: number }): Promise<JSX.Element> {
  const { more } = ActivityFeed.actions;
  const ids = projectsOf(me().id).map(({ id }) => id);
  const total = await db.$count(activities, inArray(activities.projectId, ids));
  return (
    <Card padding="none">
      <CardHeader title="Latest" class="px-4 py-3" />
      <LiveList
        of={ActivityRow}
        as="ol"
        where={{ projectId: { in: ids } }}
        orderBy={{ id: "desc" }}
        limit={limit}
        empty={
          <li>
            <EmptyState title="Nothing has happened yet" class="border-0" />
          </li>
        }
        aria-label="Activity"
        class="divide-y"
      />
      {total > limit && (
        <CardFooter class="justify-center">
          <Button variant="ghost" onClick={more} {...on("visible", more)}>
            Show older
          </Button>
        </CardFooter>
      )}
    </Card>
  );
}

ActivityFeed.state = { limit: STEP };

ActivityFeed.actions = {
  more: action(ActivityFeed, ({ props, set }) => set({ limit: props.limit + STEP })),
};

type RowProps = { activity: Activity };

export function ActivityRow({ activity }: RowProps): JSX.Element {
  return (
    <li class="px-4 py-3">
      <NewsLine userId={activity.userId} at={activity.createdAt}>
        {activity.text}
      </NewsLine>
    </li>
  );
}

ActivityRow.subscribesTo = { activity: activities };

ActivityRow.authorize = ({ activity }: RowProps) => isMember(activity.projectId);
