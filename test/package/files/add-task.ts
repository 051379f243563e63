import { db, tasks } from "./db.ts";

await db.insert(tasks).values({ title: process.argv[2] ?? "" });
