/** @jsxImportSource hono/jsx */
import { Hono } from "hono";
import { serveRounds, TASKS, type Task } from "./data.ts";

const Row = ({ task }: { task: Task }) => (
  <li class={task.done ? "task done" : "task"}>
    <span class="title">{task.title}</span>
    <small>{task.owner}</small>
    <button type="button">Done</button>
  </li>
);

serveRounds(
  new Hono().get("/", (c) =>
    c.html(
      <ul>
        {TASKS.map((task) => (
          <Row task={task} />
        ))}
      </ul>,
    ),
  ),
);
