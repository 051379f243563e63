import { and, eq } from "drizzle-orm";
import { action } from "hono-live";
import type { JSX } from "preact";
import { isMember, isOwner } from "../access.ts";
import { db } from "../db/index.ts";
import { type Project, projects, tasks } from "../db/schema.ts";
import { record } from "../news.ts";
import { Dropdown, DropdownDivider, DropdownItem, DropdownTrigger, Icon } from "../ui/index.ts";
import { Chat } from "./chat.tsx";
import { Heading } from "./heading.tsx";
import { Members } from "./members.tsx";
import { TaskList } from "./task-list.tsx";

type Props = { project: Project };

export function ProjectBoard({ project }: Props): JSX.Element {
  const { clear, remove } = ProjectBoard.actions;
  return (
    <div class="space-y-4">
      <Heading title={project.name} description={project.description}>
        <Members project={project} />
        {isOwner(project.id) && (
          <Dropdown align="end">
            <DropdownTrigger square aria-label="Project options">
              <Icon name="more" />
            </DropdownTrigger>
            <DropdownItem onClick={clear.confirm("Delete every finished task?")}>
              <Icon name="check" /> Clear finished tasks
            </DropdownItem>
            <DropdownDivider />
            <DropdownItem danger onClick={remove.confirm(`Delete ${project.name} and all its tasks?`)}>
              <Icon name="trash" /> Delete project
            </DropdownItem>
          </Dropdown>
        )}
      </Heading>
      <div class="grid grid-cols-1 items-start gap-4 lg:grid-cols-[1fr_24rem]">
        <TaskList projectId={project.id} />
        <Chat projectId={project.id} />
      </div>
    </div>
  );
}

ProjectBoard.subscribesTo = { project: projects };

// This guards the live components inside it too.
ProjectBoard.authorize = ({ project }: Props, { action }: { action?: string }) =>
  action ? isOwner(project.id) : isMember(project.id);

ProjectBoard.actions = {
  clear: action(ProjectBoard, async ({ props: { project } }) => {
    await db.delete(tasks).where(and(eq(tasks.projectId, project.id), eq(tasks.done, true)));
    record(project.id, "cleared the finished tasks");
  }),
  remove: action(ProjectBoard, async ({ props, redirect }) => {
    await db.delete(projects).where(eq(projects.id, props.project.id));
    redirect("/projects");
  }),
};
