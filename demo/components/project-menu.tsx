import { and, eq } from "drizzle-orm";
import { action } from "hono-live";
import type { JSX } from "preact";
import { isOwner } from "../access.ts";
import { db } from "../db/index.ts";
import { type Project, projects, tasks } from "../db/schema.ts";
import { record } from "../news.ts";
import { Dropdown, DropdownDivider, DropdownItem, DropdownTrigger, Icon } from "../ui/index.ts";

type Props = { project: Project };

export function ProjectMenu({ project }: Props): JSX.Element {
  const { clear, remove } = ProjectMenu.actions;
  return (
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
  );
}

ProjectMenu.subscribesTo = { project: projects };

// For anyone else it renders nothing, and its actions are refused.
ProjectMenu.authorize = ({ project }: Props) => isOwner(project.id);

ProjectMenu.actions = {
  clear: action(ProjectMenu, async ({ props: { project } }) => {
    await db.delete(tasks).where(and(eq(tasks.projectId, project.id), eq(tasks.done, true)));
    record(project.id, "cleared the finished tasks");
  }),
  remove: action(ProjectMenu, async ({ props, redirect }) => {
    await db.delete(projects).where(eq(projects.id, props.project.id));
    redirect("/projects");
  }),
};
