// The baseline. Its process never imports the library.
import { Hono } from "hono";
import { renderToString } from "preact-render-to-string";
import { serveRounds, TASKS } from "./data.ts";
import { list, PlainRow } from "./markup.tsx";

serveRounds(new Hono().get("/", (c) => c.html(renderToString(list(TASKS, PlainRow)))));
