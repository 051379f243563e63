#!/usr/bin/env node
import { run } from "./run.ts";

const { status, output } = run(process.argv.slice(2), process.cwd());
(status === 0 ? console.log : console.error)(output);
process.exitCode = status;
