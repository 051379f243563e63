import type { VNode } from "preact";
import type { Task } from "./data.ts";

export const row = (task: Task, finish?: (event: Event) => void): VNode => (
  <li class={task.done ? "task done" : "task"}>
    <span class="title">{task.title}</span>
    <small>{task.owner}</small>
    <button type="button" onClick={finish}>
      Done
    </button>
  </li>
);

export const PlainRow = ({ task }: { task: Task }): VNode => row(task);

export const list = (tasks: readonly Task[], Row: typeof PlainRow): VNode => (
  <ul>
    {tasks.map((task) => (
      <Row task={task} />
    ))}
  </ul>
);
