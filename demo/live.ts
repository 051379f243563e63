import { createLive } from "hono-live";
import { sqlite } from "hono-live/sqlite";
import { ActivityFeed, ActivityRow } from "./components/activity-feed.tsx";
import { Chat, ChatMessage } from "./components/chat.tsx";
import { Clock } from "./components/clock.tsx";
import { Inbox, InboxRow, UnreadCount } from "./components/inbox.tsx";
import { Members } from "./components/members.tsx";
import { Online } from "./components/online.tsx";
import { People, PersonCard } from "./components/people.tsx";
import { Profile } from "./components/profile.tsx";
import { Progress } from "./components/progress.tsx";
import { ProjectBoard } from "./components/project-board.tsx";
import { ProjectList } from "./components/project-list.tsx";
import { ProjectMenu } from "./components/project-menu.tsx";
import { Statistics } from "./components/statistics.tsx";
import { TaskEditor } from "./components/task-editor.tsx";
import { TaskList } from "./components/task-list.tsx";
import { TaskRow } from "./components/task-row.tsx";
import { db } from "./db/index.ts";
import * as schema from "./db/schema.ts";

export const live = createLive({
  source: sqlite(db, schema),
  components: {
    ActivityFeed,
    ActivityRow,
    Chat,
    ChatMessage,
    Clock,
    Inbox,
    InboxRow,
    Members,
    Online,
    People,
    PersonCard,
    Profile,
    Progress,
    ProjectBoard,
    ProjectList,
    ProjectMenu,
    Statistics,
    TaskEditor,
    TaskList,
    TaskRow,
    UnreadCount,
  },
  secret: process.env.LIVE_SECRET,
  version: process.env.APP_VERSION,
  viewer: (c) => c.var.user,
});
