// Each marked line must fail to compile, and all others must pass.
import { z } from "zod";
import {
  type Action,
  action,
  assign,
  attrWhen,
  bind,
  classWhen,
  every,
  inUrl,
  local,
  on,
  showWhen,
  textOf,
  toggle,
} from "../index.ts";

interface BoardProps {
  title: string;
  count?: number;
  picked?: number | null;
  open?: boolean;
  tab?: "a" | "b";
}

export function Board({ title }: BoardProps) {
  const { add, clear, rename } = Board.actions;
  return (
    <div {...every(1000, clear)} {...on("visible", add.with({ by: 1 }))}>
      <input {...bind(Board, "tab", { debounce: 200 })} onKeyDown={clear.key("Enter").confirm("Sure?")} />
      <form onSubmit={rename.with({ title }).optimistic({ open: true }).disableWith().debounce(9)} />
      <input onClick={toggle(Board, "open")} onFocus={assign(Board, { tab: "b" }).throttle(9)} />
      <p {...showWhen(Board, "tab", "a")} {...classWhen(Board, "open", "wide")} {...textOf(Board, "tab")} />
      <Picker onPick={add} />
      <Picker onPick={add.confirm("Sure?")} />
      {/* @ts-expect-error: it takes other params */}
      <Picker onPick={rename} />
      {/* @ts-expect-error: a plain function could never run */}
      <Picker onPick={() => {}} />
    </div>
  );
}
Board.state = { count: 0, picked: null };
Board.clientState = { open: local(z.boolean().default(false)), tab: inUrl(z.enum(["a", "b"]).default("a")) };
Board.actions = {
  add: action(Board, z.object({ by: z.number().default(1) }), ({ props, params, set }) => {
    const required: { count: number; picked: number | null; open: boolean; tab: "a" | "b" } = props;
    set({ count: required.count + params.by, picked: 7, open: true });
    // @ts-expect-error
    params.bye;
    // @ts-expect-error
    props.cuont;
    // @ts-expect-error
    set({ cuont: 1 });
    // @ts-expect-error
    set({ count: "1" });
    // @ts-expect-error
    set({ tab: "c" });
    // @ts-expect-error: a prop that is not state
    set({ title: "" });
  }),
  rename: action(Board, z.object({ title: z.string() }), ({ params }) => params.title.trim()),
  clear: action(Board, ({ params }) => {
    // @ts-expect-error
    params.by;
  }),
};

function Picker({ onPick }: { onPick: Action<{ by: number }> }) {
  return <input onClick={onPick.with({ by: 2 })} />;
}
Picker.actions = {
  pick: action(Picker, ({ props, call, set }) => {
    call(props.onPick, { by: 3 });
    // @ts-expect-error
    call(props.onPick, { bye: 3 });
    // @ts-expect-error
    call(props.onPick, { by: "3" });
    // @ts-expect-error: it has no state at all
    set({ count: 1 });
  }),
};

const { add, clear } = Board.actions;
// @ts-expect-error
toggle(Board, "opne");
// @ts-expect-error: not a boolean
toggle(Board, "tab");
// @ts-expect-error
toggle(Picker, "open");
// @ts-expect-error
assign(Board, { tba: "a" });
// @ts-expect-error
assign(Board, { tab: "c" });
// @ts-expect-error: server state
assign(Board, { count: 1 });
// @ts-expect-error: it has no client state at all
assign(Picker, { open: true });
// @ts-expect-error
bind(Board, "tba");
// @ts-expect-error: server state
bind(Board, "count");
// @ts-expect-error
showWhen(Board, "tab", "c");
// @ts-expect-error
classWhen(Board, "opne", "wide");
// @ts-expect-error
attrWhen(Board, "open", "inert", "yes");
// @ts-expect-error
textOf(Board, "title");
// @ts-expect-error
add.with({ bye: 1 });
// @ts-expect-error
add.with({ by: "1" });
// @ts-expect-error: the check outlasts other modifiers
add.debounce(9).with({ bye: 1 });
// @ts-expect-error: it has no params
clear.with({ by: 1 });
// @ts-expect-error
add.optimistic({ opne: true });
// @ts-expect-error: server state
add.optimistic({ count: 1 });
// @ts-expect-error: it has no client state at all
Picker.actions.pick.optimistic({ open: true });
// @ts-expect-error: nothing is sent, so nothing is awaited
toggle(Board, "open").disableWith();
// @ts-expect-error
on("visible", () => {});
