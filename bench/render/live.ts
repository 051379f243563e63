import { Hono } from "hono";
import { live, TaskRow } from "./board.ts";
import { serveRounds, TASKS } from "./data.ts";
import { list, PlainRow } from "./markup.tsx";

const app = new Hono();
app.use(live.middleware());
app.get("/", (c) => live.render(c, list(TASKS, TaskRow)));
app.get("/plain", (c) => live.render(c, list(TASKS, PlainRow)));
serveRounds(app);
