import { eq } from "drizzle-orm";
import { action, LiveList, toggle } from "hono-live";
import type { ComponentChildren } from "preact";
import { z } from "zod";
import type { Handle, Task } from "./database.fixture.ts";

export class PlannedFailure extends Error {}

interface Tools {
  slowly<T>(read: PromiseLike<T>): Promise<T>;
  stateOf<T extends object>(name: string, own: T): readonly [T, object];
  isMember(): Promise<boolean>;
  /** Text that only members may get. */
  label: string;
}

/** Components whose dependencies, roots and access shift with the data. */
export function createShifting({ db, tasks, projects }: Handle, { slowly, stateOf, isMember, label }: Tools) {
  const taskOf = async (id: number) => (await slowly(db.select().from(tasks).where(eq(tasks.id, id))))[0];

  /** What it reads second depends on what it read first. */
  async function placeOf(id: number) {
    const task = await taskOf(id);
    if (!task) return null;
    const [project] = await slowly(db.select().from(projects).where(eq(projects.id, task.projectId)));
    return task.done ? <del>{project.name}</del> : <ins>{project.name}</ins>;
  }
  const SharedPlace = ({ id }: { id: number }) => placeOf(id);
  SharedPlace.shared = true;
  const Place = ({ id }: { id: number }) => placeOf(id);

  /** Its root is another instance's, and which one varies. */
  async function Either() {
    return (await taskOf(2)).done ? <Place id={3} /> : <SharedPlace id={3} />;
  }

  function Private({ task }: { task: Task }) {
    return <li>{`${label} ${task.done} ${task.title}`}</li>;
  }
  Private.subscribesTo = { task: tasks };
  Private.shared = true;
  Private.authorize = ({ task }: { task: Task }) => task.rank < 7 && isMember();

  function Ranking() {
    return <LiveList of={Private} as="ol" orderBy={{ rank: "desc" }} limit={3} />;
  }
  Ranking.shared = true;

  async function Fragile() {
    const task = await taskOf(1);
    if (task.done) throw new PlannedFailure();
    return <u>{(await taskOf(4))?.title}</u>;
  }
  Fragile.errorFallback = <u>Failed</u>;

  function Title({ task }: { task: Task }) {
    return <li>{task.title}</li>;
  }
  Title.subscribesTo = { task: tasks };

  /** Its list's filter follows its client state. */
  function Filter({ open, heard }: { open?: boolean; heard?: number }): ComponentChildren {
    const [state, marks] = stateOf("filter", { open, heard });
    return (
      <nav {...marks}>
        <button type="button" data-does="open" onClick={toggle(Filter, "open")} />
        <LiveList
          of={Title}
          as="ul"
          where={{ projectId: state.open ? 1 : 2 }}
          orderBy={{ rank: "asc" }}
          limit={2}
        />
      </nav>
    );
  }
  Filter.state = { heard: 0 };
  Filter.clientState = { open: z.boolean().default(false) };
  Filter.broadcasts = {
    stream: "news",
    receive: action(Filter, z.object({ news: z.number() }), ({ props, params, set }) => {
      if (params.news === props.heard) throw new Error(`Broadcast ${params.news} was received twice.`);
      set({ heard: params.news });
    }),
  };

  return {
    components: { SharedPlace, Place, Either, Private, Ranking, Fragile, Title, Filter },
    jsx: () => [<SharedPlace id={4} />, <Either />, <Ranking />, <Fragile />, <Filter />],
  };
}
