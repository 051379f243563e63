import type { Dependency } from "../changes/change.ts";
import { streamTopic } from "../changes/named-stream.ts";
import { readers } from "../changes/tracking.ts";
import type { Definition } from "../component/definition.ts";
import type { Values } from "../protocol.ts";
import type { Instance } from "./instance.ts";
import type { Snapshot } from "./snapshot.ts";

export function streamsOf({ definition, scope }: Instance, props: Values): Snapshot["streams"] {
  if (!definition.broadcasts.length) return undefined;
  return definition.broadcasts.map(({ stream }) => {
    const name = typeof stream === "function" ? readers.run(scope, stream, props) : stream;
    return name == null ? null : streamTopic(name, `${definition.name}.broadcasts`);
  });
}

/** The dependencies that follow from an instance's statics: its rows and its named streams. */
export function subscriptionsOf(definition: Definition, { rows, streams, status }: Snapshot): Dependency[] {
  const dependencies: Dependency[] = [];
  definition.rows.forEach(({ table, only }, index) => {
    const key = rows[index];
    if (key == null) return;
    const dependency = table.dependencyOn(key);
    // A row that comes back brings its component back, whatever `only` says.
    dependencies.push(only && status !== "gone" ? { ...dependency, only } : dependency);
  });
  for (const topic of streams ?? []) if (topic) dependencies.push({ topic });
  return dependencies;
}
