import { and, eq } from "drizzle-orm";
import { action, bind, cached, type Handler, LiveList, toggle, viewer } from "hono-live";
import type { ComponentChildren } from "preact";
import { z } from "zod";
import type { Handle, Project, Task } from "./database.fixture.ts";
import { LASTING_TASKS } from "./schedule.fixture.ts";
import { createShifting } from "./shifting.fixture.tsx";

export const MEMBERS_ONLY = "Members only";

export interface Hooks {
  /** Awaited between a render's read and its result, so that commits can land there. */
  pause(): unknown;
  /** An action ran for this click. */
  ran(click: string | undefined): void;
  news(): number;
  /** For the fresh render that a page is compared with: the state that each instance has there. */
  assumed?: Map<string, object>;
}

/** A page with every kind of live component. Each with state shows it in `data-state`, under its `data-name`. */
export function createComponents(handle: Handle, hooks: Hooks) {
  const { db, tasks, projects, members } = handle;
  const slowly = async <T,>(read: PromiseLike<T>) => {
    const result = await read;
    await hooks.pause();
    return result;
  };
  const stateOf = <T extends object>(name: string, own: T) => {
    const state = (hooks.assumed?.get(name) as T) ?? own;
    return [state, { "data-name": name, "data-state": JSON.stringify(state) }] as const;
  };
  const Button = ({ does, on }: { does: string; on: Handler }) => (
    <button type="button" data-does={does} onClick={on} />
  );
  const counting = (Owner: typeof Counter) =>
    action(Owner, async ({ props, set, event }) => {
      hooks.ran(event?.element.data.click);
      await hooks.pause();
      set({ count: props.count + 1 });
    });
  const tasksOf = (id: number) =>
    db.select().from(tasks).where(eq(tasks.projectId, id)).orderBy(tasks.rank, tasks.id);
  const projectOf = cached(
    async (id: number) => (await db.select().from(projects).where(eq(projects.id, id)))[0],
  );
  const isMember = cached(async () => {
    const own = and(eq(members.projectId, 2), eq(members.userId, String(viewer()?.id)));
    return (await slowly(db.$count(members, own))) > 0;
  });

  function Counter({
    name,
    label,
    count,
  }: {
    name: string;
    label: string;
    count?: number;
  }): ComponentChildren {
    const [, marks] = stateOf(name, { count });
    return (
      <p {...marks}>
        {label}
        <Button does="count" on={Counter.actions.count} />
      </p>
    );
  }
  Counter.state = { count: 0 };
  Counter.actions = { count: counting(Counter) };

  async function ProjectName({ id }: { id: number }) {
    return <i>{(await slowly(projectOf(id)))?.name}</i>;
  }

  type RowProps = {
    task: Task;
    list: string;
    label?: string;
    onPick?: Handler;
    count?: number;
    open?: boolean;
  };
  function TaskRow({ task, list, label, onPick, count, open }: RowProps): ComponentChildren {
    const [state, marks] = stateOf(`${list} ${task.id}`, { count, open });
    const { actions } = TaskRow;
    return (
      <li {...marks} class={task.done ? "done" : undefined}>
        {`${label} ${task.title} ${task.rank}`}
        {state.open && <ProjectName id={task.projectId} />}
        <Button does="count" on={actions.count} />
        <Button does="open" on={toggle(TaskRow, "open")} />
        <Button does="finish" on={actions.finish} />
        {onPick && <Button does="pick" on={actions.pick} />}
        <form onSubmit={actions.rename}>
          <input name="title" value={task.title} />
        </form>
      </li>
    );
  }
  const change = (task: Task, values: Partial<Task>) =>
    db.update(tasks).set(values).where(eq(tasks.id, task.id));
  TaskRow.subscribesTo = { task: tasks };
  TaskRow.state = { count: 0 };
  TaskRow.clientState = { open: z.boolean().default(false) };
  TaskRow.actions = {
    count: counting(TaskRow),
    finish: action(TaskRow, ({ props, event }) => {
      hooks.ran(event?.element.data.click);
      return change(props.task, { done: props.task.done ? 0 : 1 });
    }),
    pick: action(TaskRow, ({ props, call, event }) => {
      hooks.ran(event?.element.data.click);
      call(props.onPick, { click: `call of ${event?.element.data.click}` });
    }),
    rename: action(TaskRow, z.object({ title: z.string() }), ({ props, params, event }) => {
      hooks.ran(event?.element.data.click);
      return change(props.task, params);
    }),
  };

  type PanelProps = {
    project: Project;
    footer: ComponentChildren;
    children: ComponentChildren;
    open?: boolean;
  };
  function Panel({ project, footer, children, open }: PanelProps): ComponentChildren {
    const [state, marks] = stateOf("panel", { open });
    return (
      <aside {...marks}>
        {project.name}
        <Button does="open" on={toggle(Panel, "open")} />
        {state.open ? <div>{children}</div> : <hr />}
        {footer}
      </aside>
    );
  }
  Panel.subscribesTo = { project: projects };
  Panel.clientState = { open: z.boolean().default(false) };

  type BoardProps = { count?: number; picked?: string; open?: boolean; query?: string };
  async function Board({ count, picked, open, query }: BoardProps): Promise<ComponentChildren> {
    const [state, marks] = stateOf("board", { count, picked, open, query });
    const [project, rows] = await slowly(Promise.all([projectOf(1), tasksOf(1)]));
    const shown = rows.filter((task) => state.open || !task.done || LASTING_TASKS.includes(task.id));
    const summary = `${rows.length} tasks, ${state.count} clicks`;
    return (
      <section {...marks}>
        <input name="query" {...bind(Board, "query", { debounce: 50 })} />
        <Button does="open" on={toggle(Board, "open")} />
        <Panel
          project={project}
          footer={[
            <Button does="count board" on={Board.actions.count} />,
            <Counter name="footer" label={summary} />,
          ]}
        >
          {rows[0]?.title}
          <Counter name="passed" label={summary} />
        </Panel>
        <ul>
          {shown.map((task) => (
            <TaskRow
              task={task}
              list="board"
              label={`${project.name} ${state.query}`}
              onPick={Board.actions.picked}
            />
          ))}
        </ul>
      </section>
    );
  }
  Board.state = { count: 0, picked: "" };
  Board.clientState = { open: z.boolean().default(false), query: z.string().default("") };
  Board.actions = {
    count: counting(Board),
    picked: action(Board, z.object({ click: z.string() }), ({ params, set }) => {
      hooks.ran(params.click);
      set({ picked: params.click });
    }),
  };

  function SharedRow({ task }: { task: Task }) {
    return <li>{`${task.title} ${task.done}`}</li>;
  }
  SharedRow.subscribesTo = { task: tasks };
  SharedRow.shared = true;

  async function SharedList({ id }: { id: number }) {
    const rows = await slowly(tasksOf(id));
    return rows.length ? (
      <ol>
        {rows.map((task) => (
          <SharedRow task={task} />
        ))}
      </ol>
    ) : null;
  }
  SharedList.shared = true;

  async function Totals({ label }: { label: string }) {
    return <b>{`${label} ${await slowly(db.$count(tasks, eq(tasks.done, 1)))} done`}</b>;
  }
  Totals.shared = true;

  async function Guarded() {
    const { name } = await slowly(projectOf(2));
    return (
      <article>
        <Totals label={MEMBERS_ONLY} />
        <LiveList
          of={TaskRow}
          as="ul"
          where={{ projectId: 2 }}
          orderBy={{ id: "desc" }}
          props={{ list: "guarded", label: `${MEMBERS_ONLY} ${name}` }}
        />
      </article>
    );
  }
  Guarded.authorize = () => isMember();

  async function News() {
    const news = hooks.news();
    return <footer>{`${news} ${(await slowly(tasksOf(2)))[0]?.title}`}</footer>;
  }
  News.broadcasts = { stream: "news" };
  if (!hooks.assumed) Object.assign(News, { placeholder: <footer>Loading</footer> });

  const shifting = createShifting(handle, { slowly, stateOf, isMember, label: MEMBERS_ONLY });
  const page = () => (
    <main>
      <Board />
      <LiveList
        of={TaskRow}
        as="ul"
        where={{ done: 0 }}
        orderBy={{ rank: "asc" }}
        limit={3}
        props={{ list: "next" }}
        empty={<li>All done</li>}
      />
      <Guarded />
      <Totals label="All" />
      <SharedList id={2} />
      <News />
      {shifting.jsx()}
    </main>
  );
  const components = {
    Counter,
    ProjectName,
    TaskRow,
    Panel,
    Board,
    SharedRow,
    SharedList,
    Totals,
    Guarded,
    News,
    ...shifting.components,
  };
  return { components, page };
}
