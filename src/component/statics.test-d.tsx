import { createLive, LiveList, viewer } from "hono-live";
import { expectTypeOf } from "vitest";
import { projects, type Task, tasks } from "../../test/support/database.ts";

const secret = undefined;
const row = () => (_props: { task: Task; label?: string }) => null;
const listed = <Statics extends object>(statics: Statics) => Object.assign(row(), statics);

const Good = listed({ subscribesTo: { task: tasks }, authorize: ({ task }: { task: Task }) => task.done });
const Only = listed({ subscribesTo: { task: { table: tasks, only: ["update"] } } });
createLive({ secret, components: { Good, Only } });

const WrongKey = listed({ subscribesTo: { tsk: tasks } });
// @ts-expect-error: no such prop
createLive({ secret, components: { WrongKey } });

const WrongTable = listed({ subscribesTo: { task: projects } });
// @ts-expect-error: the prop is another table's row
createLive({ secret, components: { WrongTable } });

const Misspelt = listed({ authorise: () => true });
// @ts-expect-error: no such static
createLive({ secret, components: { Misspelt } });

const Truthy = listed({ authorize: async () => [] });
// @ts-expect-error: rows are not a verdict
createLive({ secret, components: { Truthy } });

const WrongProps = listed({ authorize: ({ project }: { project: number }) => project > 0 });
// @ts-expect-error: authorize reads a prop that the component does not have
createLive({ secret, components: { WrongProps } });

<LiveList of={Good} as="ul" where={{ done: false, rank: { gt: 0 } }} orderBy={{ id: "desc" }} />;
// @ts-expect-error: no such field
<LiveList of={Good} where={{ finished: true }} />;
// @ts-expect-error: the field is a number
<LiveList of={Good} where={{ rank: { gt: "0" } }} />;
// @ts-expect-error: no such prop of the row
<LiveList of={Good} props={{ title: "" }} />;

declare module "hono-live" {
  interface Register {
    viewer: { id: string; admin?: boolean };
  }
}
expectTypeOf(viewer()?.admin).toEqualTypeOf<boolean | undefined>();
// @ts-expect-error: not the registered viewer
createLive({ secret, components: {}, viewer: () => ({ id: 1 }) });
