import { action } from "hono-live";
import type { JSX } from "preact";
import { z } from "zod";
import { me } from "../access.ts";
import { db } from "../db/index.ts";
import { projectsOf } from "../db/queries.ts";
import { members, projects } from "../db/schema.ts";
import { form } from "../form.tsx";
import { record } from "../news.ts";
import {
  Button,
  Card,
  CardFooter,
  CardHeader,
  Dialog,
  DialogBody,
  DialogClose,
  DialogFooter,
  DialogHeader,
  DialogTrigger,
  EmptyState,
  Icon,
} from "../ui/index.ts";
import { Heading } from "./heading.tsx";
import { Progress } from "./progress.tsx";

export function ProjectList(): JSX.Element {
  // The query is the subscription: a project appears here the moment that the viewer is added to it.
  const mine = projectsOf(me().id);
  const f = form(ProjectList.actions.create);
  return (
    <div class="space-y-4">
      <Heading title="Projects" description="You see only those that you are a member of.">
        <Dialog>
          <DialogTrigger variant="primary">
            <Icon name="plus" /> New project
          </DialogTrigger>
          <DialogHeader>New project</DialogHeader>
          <f.Form class="contents">
            <DialogBody class="grid gap-4">
              <f.Field name="name" autofocus />
              <f.Field name="description" />
            </DialogBody>
            <DialogFooter>
              <DialogClose>Cancel</DialogClose>
              <f.Submit>Create</f.Submit>
            </DialogFooter>
          </f.Form>
        </Dialog>
      </Heading>
      {mine.length === 0 && (
        <EmptyState
          icon="board"
          title="No projects yet"
          description="Start one, or have an owner add you to theirs."
        />
      )}
      <div class="grid grid-cols-1 gap-4 sm:grid-cols-2 lg:grid-cols-3">
        {mine.map(({ id, name, description }) => (
          <Card id={`project-${id}`} class="flex flex-col justify-between">
            <CardHeader title={name} description={description} class="not-last:border-0" />
            <CardFooter class="justify-between">
              <Progress projectId={id} />
              <Button href={`/projects/${id}`} size="sm" aria-label={`Open ${name}`}>
                Open <Icon name="right" />
              </Button>
            </CardFooter>
          </Card>
        ))}
      </div>
    </div>
  );
}

const NewProject = z.object({
  name: z.string().trim().min(1).max(60),
  description: z.string().trim().max(200),
});

ProjectList.actions = {
  create: action(ProjectList, NewProject, ({ params, redirect }) =>
    db.transaction(() => {
      const { id } = db.insert(projects).values(params).returning().get();
      db.insert(members).values({ projectId: id, userId: me().id, role: "owner" }).run();
      record(id, `started ${params.name}`);
      redirect(`/projects/${id}`);
    }),
  ),
};
