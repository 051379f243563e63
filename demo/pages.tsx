import { eq } from "drizzle-orm";
import { Hono } from "hono";
import { ActivityFeed } from "./components/activity-feed.tsx";
import { Clock } from "./components/clock.tsx";
import { Heading } from "./components/heading.tsx";
import { Inbox } from "./components/inbox.tsx";
import { People } from "./components/people.tsx";
import { Profile } from "./components/profile.tsx";
import { ProjectBoard } from "./components/project-board.tsx";
import { ProjectList } from "./components/project-list.tsx";
import { Statistics } from "./components/statistics.tsx";
import { TaskEditor } from "./components/task-editor.tsx";
import { db } from "./db/index.ts";
import { projectsOf, roleOf } from "./db/queries.ts";
import { attachments, type Task, tasks } from "./db/schema.ts";
import { Gone, Page } from "./layout.tsx";
import { live } from "./live.ts";
import { signedIn } from "./session.tsx";

export const pages = new Hono();

pages.get("/projects", signedIn, (c) =>
  live.render(
    c,
    <Page title="Projects">
      <ProjectList />
    </Page>,
  ),
);

pages.get("/projects/:id", signedIn, (c) => {
  const project = projectsOf(c.var.user.id).find(({ id }) => id === Number(c.req.param("id")));
  if (!project) return c.notFound();
  return live.render(
    c,
    <Page title={project.name}>
      <ProjectBoard project={project} />
      <Gone what="project" />
    </Page>,
  );
});

pages.get("/tasks/:id", signedIn, (c) => {
  const task = findTask(c.var.user.id, c.req.param("id"));
  if (!task) return c.notFound();
  return live.render(
    c,
    <Page title="Edit task" width="narrow">
      <TaskEditor task={task} />
      <Gone what="task" />
    </Page>,
  );
});

pages.get("/tasks/:id/attachment", signedIn, (c) => {
  const task = findTask(c.var.user.id, c.req.param("id"));
  const file = task && db.select().from(attachments).where(eq(attachments.taskId, task.id)).get();
  if (!file) return c.notFound();
  // Always a download, whatever it claims to be: an uploaded page must never run on this origin.
  const name = Buffer.from(file.name).toString("hex").replace(/../g, "%$&");
  return c.body(new Uint8Array(file.content), 200, {
    "content-type": "application/octet-stream",
    "content-disposition": `attachment; filename*=UTF-8''${name}`,
    "cache-control": "no-store",
  });
});

pages.get("/inbox", signedIn, (c) =>
  live.render(
    c,
    <Page title="Inbox" width="narrow">
      <Inbox />
    </Page>,
  ),
);

pages.get("/people", signedIn, (c) =>
  live.render(
    c,
    <Page title="People">
      <Heading title="People" description="You can poke those who share a project with you." />
      <People />
    </Page>,
  ),
);

pages.get("/activity", signedIn, (c) =>
  live.render(
    c,
    <Page title="Activity">
      <Heading title="Activity" description="What is happening in your projects.">
        <Clock timeZone={c.var.user.timeZone} />
      </Heading>
      <div class="grid grid-cols-1 items-start gap-4 lg:grid-cols-[26rem_1fr]">
        <Statistics />
        <ActivityFeed />
      </div>
    </Page>,
  ),
);

pages.get("/profile", signedIn, (c) =>
  live.render(
    c,
    <Page title="Profile" width="narrow">
      <Profile user={c.var.user} />
    </Page>,
  ),
);

/** Nothing for a task in someone else's project, so that a 404 doesn't tell them that it exists. */
function findTask(userId: number, id: string): Task | undefined {
  const task = db
    .select()
    .from(tasks)
    .where(eq(tasks.id, Number(id)))
    .get();
  return task && roleOf(userId, task.projectId) ? task : undefined;
}
