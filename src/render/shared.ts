import type { Dependency } from "../changes/change.ts";
import { compact } from "../changes/compact.ts";
import type { Cursor } from "../protocol.ts";
import { hash } from "./ids.ts";
import { Instance, RenderScope } from "./instance.ts";
import { appContext, renderComponent } from "./jsx.ts";
import { committed, type Pass } from "./pass.ts";
import { assembleProps, missingRow, restoreState, rowsOf } from "./props.ts";
import { traced } from "./renderer.ts";
import { checkRoot, type Template, withoutGiven } from "./template.ts";
import { streamsOf, subscriptionsOf } from "./watching.ts";

export interface SharedResult {
  /** Undefined when a row is gone. */
  readonly template: Template | undefined;
  /** All that it read, its rows and streams too. */
  readonly dependencies: readonly Dependency[];
  /** Nothing that it read had changed by here. */
  cursor: Cursor;
  readonly startedAt: number;
}

export interface SharedRender {
  readonly name: string;
  readonly result: Promise<SharedResult>;
}

const keyOf = ({ name, rows, props, place, pass }: Instance): string =>
  JSON.stringify([name, rows, props, place, pass.audience.path]);

/** The one render of a shared component for these props, made now if the last one is out of date. */
export async function sharedRender(instance: Instance): Promise<SharedResult & { name: string }> {
  const { pass } = instance;
  const { sharedRenders, sealer } = pass.renderer;
  const key = keyOf(instance);
  let entry = sharedRenders.get(key);
  while (entry) {
    const result = await entry.result;
    if (result.template?.personal) break;
    if (isCurrent(result, pass)) return { ...result, name: entry.name };
    // Of all who wait on an old render, only the first starts the next.
    const latest = sharedRenders.get(key);
    if (latest === entry) break;
    entry = latest;
  }
  const next: SharedRender = { name: entry?.name ?? sealer.name(key), result: renderForAll(instance, key) };
  sharedRenders.set(key, next, 1000);
  try {
    const result = await next.result;
    const size = result.template?.parts.reduce((sum, part) => sum + part.length + 100, 1000);
    if (sharedRenders.get(key) === next) sharedRenders.set(key, next, size);
    return { ...result, name: next.name };
  } catch (error) {
    if (sharedRenders.get(key) === next) sharedRenders.delete(key);
    throw error;
  }
}

function isCurrent(result: SharedResult, pass: Pass): boolean {
  if (result.startedAt < pass.freshAfter) return false;
  // What has a timer changes with time, so viewers whose timers fire close together share a render.
  const interval = result.template?.interval;
  if (interval && performance.now() - result.startedAt > interval / 2) return false;
  if (result.cursor[1] >= pass.position) return true;
  const { feed } = pass.renderer;
  if (feed.mayHaveChanged(result.dependencies, result.cursor)) return false;
  result.cursor = feed.cursor;
  return true;
}

function renderForAll(asker: Instance, key: string): Promise<SharedResult> {
  const { renderer, audience } = asker.pass;
  const { definition, name } = asker;
  const startedAt = performance.now();
  const render = async (pass: Pass): Promise<SharedResult> => {
    pass.sharedBy = name;
    // Rows are loaded afresh: one viewer's route must not decide what all the others see.
    const { rows: keys, props: passed, place } = asker;
    const from = { name, rows: keys, props: passed, place };
    const instance = new Instance(pass, definition, asker.id, asker.page, asker.lineage, from);
    const scope = new RenderScope(pass, "", instance, hash(key), instance.scope);
    const rows = await rowsOf(instance);
    let template: Template | undefined;
    if (missingRow(keys, rows) < 0) {
      const props = assembleProps(definition, restoreState(instance), rows);
      instance.streams = streamsOf(instance, props);
      const context = await appContext(pass, "");
      template = withoutGiven(
        await traced(renderer, { kind: "render", component: name }, () =>
          renderComponent(definition.component, props, scope, { place }, context),
        ),
      );
      checkRoot(name, template);
    }
    const read = [...(instance.scope.dependencies ?? []), ...(pass.wrapDependencies ?? [])];
    const dependencies = compact([...subscriptionsOf(definition, instance), ...read]);
    return { template, dependencies, cursor: pass.cursor, startedAt };
  };
  return renderer.outside(() =>
    committed(renderer, { path: audience.path, viewer: undefined, search: "" }, render),
  );
}
