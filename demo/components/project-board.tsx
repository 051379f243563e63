import type { JSX } from "preact";
import { isMember } from "../access.ts";
import { type Project, projects } from "../db/schema.ts";
import { Chat } from "./chat.tsx";
import { Heading } from "./heading.tsx";
import { Members } from "./members.tsx";
import { ProjectMenu } from "./project-menu.tsx";
import { TaskList } from "./task-list.tsx";

type Props = { project: Project };

export function ProjectBoard({ project }: Props): JSX.Element {
  return (
    <div class="space-y-4">
      <Heading title={project.name} description={project.description}>
        <Members project={project} />
        <ProjectMenu project={project} />
      </Heading>
      <div class="grid grid-cols-1 items-start gap-4 lg:grid-cols-[1fr_24rem]">
        <TaskList projectId={project.id} />
        <Chat projectId={project.id} />
      </div>
    </div>
  );
}

ProjectBoard.subscribesTo = { project: projects };

// This guards the live components inside it too, and their actions. Their own checks make them safe elsewhere.
ProjectBoard.authorize = ({ project }: Props) => isMember(project.id);
