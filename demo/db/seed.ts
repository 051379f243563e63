import { db } from "./index.ts";
import { activities, members, messages, notifications, projects, tasks, users } from "./schema.ts";

export const [DESIGNER, ENGINEER, WRITER, NEWCOMER] = [1, 2, 3, 4];
export const [WEBSITE, APP, HANDBOOK] = [1, 2, 3];

const hoursAgo = (hours: number): Date => new Date(Date.now() - hours * 3_600_000);
const inDays = (days: number): string =>
  hoursAgo(-24 * days)
    .toISOString()
    .slice(0, 10);

/** Fills a database that has no users with made-up ones, and their work. */
export function seed(): void {
  db.transaction(() => db.select().from(users).get() || insertSamples(), { behavior: "immediate" });
}

function insertSamples(): void {
  db.insert(users)
    .values([
      {
        id: DESIGNER,
        name: "Sample Designer",
        email: "designer@example.com",
        bio: "Draws the screens.",
        timeZone: "Europe/Lisbon",
      },
      {
        id: ENGINEER,
        name: "Test Engineer",
        email: "engineer@example.com",
        bio: "Builds and ships them.",
        timeZone: "America/Toronto",
      },
      {
        id: WRITER,
        name: "Example Writer",
        email: "writer@example.com",
        bio: "Finds the words.",
        timeZone: "Asia/Tokyo",
        picture: "/sample-avatar.svg",
      },
      { id: NEWCOMER, name: "Demo Newcomer", email: "newcomer@example.com", bio: "Is in no project yet." },
    ])
    .run();

  db.insert(projects)
    .values([
      { id: WEBSITE, name: "Sample website", description: "A new home page and a shorter sign-up." },
      { id: APP, name: "Sample mobile app", description: "The first release for phones." },
      { id: HANDBOOK, name: "Sample handbook", description: "How this made-up team works." },
    ])
    .run();

  db.insert(members)
    .values([
      { projectId: WEBSITE, userId: DESIGNER, role: "owner" },
      { projectId: WEBSITE, userId: ENGINEER },
      { projectId: WEBSITE, userId: WRITER },
      { projectId: APP, userId: ENGINEER, role: "owner" },
      { projectId: HANDBOOK, userId: WRITER, role: "owner" },
      { projectId: HANDBOOK, userId: DESIGNER },
    ])
    .run();

  db.insert(tasks)
    .values([
      { projectId: WEBSITE, title: "Choose a typeface", done: true, assigneeId: DESIGNER },
      {
        projectId: WEBSITE,
        title: "Sketch the sign-up flow",
        notes: "Two steps at most, and it has to work on a phone.",
        assigneeId: DESIGNER,
        labels: ["design"],
        dueOn: inDays(3),
        checklist: [
          { id: "a", text: "List the fields", done: true },
          { id: "b", text: "Draw the error states", done: false },
        ],
      },
      { projectId: WEBSITE, title: "Fix the broken footer links", assigneeId: ENGINEER, labels: ["bug"] },
      { projectId: WEBSITE, title: "Write the pricing page", assigneeId: WRITER, labels: ["writing"] },
      { projectId: APP, title: "Set up the release build", done: true, assigneeId: ENGINEER },
      { projectId: APP, title: "Fix the crash on rotation", labels: ["bug", "urgent"], dueOn: inDays(1) },
      { projectId: HANDBOOK, title: "Outline the first week", assigneeId: WRITER, labels: ["writing"] },
    ])
    .run();

  db.insert(messages)
    .values([
      {
        projectId: WEBSITE,
        userId: WRITER,
        text: "The pricing draft is nearly ready.",
        createdAt: hoursAgo(2),
      },
      { projectId: WEBSITE, userId: ENGINEER, text: "I'll take the footer today.", createdAt: hoursAgo(1) },
    ])
    .run();

  db.insert(notifications)
    .values([
      {
        userId: DESIGNER,
        senderId: WRITER,
        text: "added you to Sample handbook",
        read: true,
        createdAt: hoursAgo(30),
      },
      {
        userId: DESIGNER,
        senderId: ENGINEER,
        text: "gave you “Sketch the sign-up flow”",
        createdAt: hoursAgo(5),
      },
      { userId: DESIGNER, senderId: WRITER, text: "poked you", createdAt: hoursAgo(3) },
      {
        userId: ENGINEER,
        senderId: DESIGNER,
        text: "gave you “Fix the broken footer links”",
        createdAt: hoursAgo(4),
      },
    ])
    .run();

  // Enough history to scroll through.
  const history = Array.from({ length: 60 }, (_, index) => ({
    projectId: WEBSITE,
    userId: DESIGNER + (index % 3),
    text: `${index % 2 ? "finished" : "added"} “Sample task ${Math.floor(index / 2) + 1}”`,
    createdAt: hoursAgo((60 - index) * 3.7),
  }));
  db.insert(activities).values(history).run();
}
