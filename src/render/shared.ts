import { isDeepStrictEqual } from "node:util";
import type { Dependency } from "../changes/change.ts";
import { compact } from "../changes/compact.ts";
import type { Row } from "../changes/source.ts";
import { moment } from "../moment.ts";
import type { Cursor, Values } from "../protocol.ts";
import { isAuthorized } from "./access.ts";
import { fingerprint, hash } from "./ids.ts";
import { Instance, RenderScope } from "./instance.ts";
import { appContext, renderComponent } from "./jsx.ts";
import { committed, type Pass } from "./pass.ts";
import { assembleProps, missingRow, restoreState, rowsOf } from "./props.ts";
import { RecentRows } from "./recent-rows.ts";
import { traced } from "./renderer.ts";
import { checkRoot, isChild, NOTHING, type Template, withoutGiven } from "./template.ts";
import { streamsOf, subscriptionsOf } from "./watching.ts";

/** Stands for one run of a shared component's function. */
export interface Edition {
  /** Names its HTML, when the very same bytes are right for every page until something changes. */
  readonly digest?: string;
}

export interface SharedResult {
  readonly edition: Edition;
  /** Undefined when a row is gone, or the render threw. */
  readonly template: Template | undefined;
  readonly failure?: { readonly error: unknown };
  /** The rows that it shows, which are the ones to `authorize`. */
  readonly rows: readonly (Row | undefined)[];
  /** All that it read, its rows and streams too. */
  readonly dependencies: readonly Dependency[];
  /** Nothing that it read had changed by here. */
  cursor: Cursor;
  /** Nothing in it was read before this `moment()`. */
  readonly readSince: number;
  /** From `performance.now()`. */
  readonly startedAt: number;
}

export interface SharedRender {
  readonly name: string;
  readonly result: Promise<SharedResult>;
}

/** What an entry weighs besides its props and its HTML, in characters. */
const ENTRY_WEIGHT = 1000;

const keyOf = ({ name, rows, props, place, pass }: Instance): string =>
  JSON.stringify([name, rows, props, place, pass.audience.path]);

/** Gives an instance that has been admitted the shared render for its props. */
export async function drawShared(instance: Instance): Promise<Template> {
  // What a form remembers, such as its errors, is one viewer's, and so is the render until the form succeeds.
  if (instance.state?.forms || instance.pass.replay?.writer === instance.path)
    return callComponent(instance, hash(keyOf(instance)));
  const { name, edition, template, failure, rows, dependencies } = await sharedRender(instance);
  if (!failure && !template) instance.status = "gone";
  if (template && !(await admitsRows(instance, rows))) instance.status = "refused";
  if (template && !template.personal && instance.status === "shown") {
    instance.share = edition.digest ? [name, dependencies, edition.digest] : [name, dependencies];
    // The stream's server skips HTML that a page already shows, so the page must subscribe again.
    if (edition.digest) instance.held = undefined;
    return template;
  }
  for (const dependency of dependencies) instance.scope.depend(dependency);
  if (failure) throw failure.error;
  if (instance.status !== "shown") return NOTHING;
  instance.pass.renderer.warn(
    `${instance.name} is shared, but uses an action or client state of a component above it, so it is rendered for each page. Give it its own.`,
  );
  // That render named the instances of whichever page asked first, and knew none of their client state.
  return callComponent(instance, hash(keyOf(instance)));
}

/** A row may have changed between the viewer's `authorize` and the render. */
async function admitsRows(instance: Instance, rows: SharedResult["rows"]): Promise<boolean> {
  const { definition, loadedRows, values } = instance;
  if (!definition.statics.authorize || isDeepStrictEqual(rows, loadedRows)) return true;
  return isAuthorized(instance, assembleProps(definition, values as Values, rows, instance.scope));
}

/** The one render of a shared component for these props, made now if the last one is out of date. */
export async function sharedRender(instance: Instance): Promise<SharedResult & { name: string }> {
  const { pass } = instance;
  const { sharedRenders, sealer } = pass.renderer;
  const key = keyOf(instance);
  let entry = sharedRenders.get(key);
  while (entry) {
    const result = await entry.result;
    if (isCurrent(result, pass)) return { ...result, name: entry.name };
    // Of all who wait on an old render, only the first starts the next.
    const latest = sharedRenders.get(key);
    if (latest === entry) break;
    entry = latest;
  }
  const next: SharedRender = { name: entry?.name ?? sealer.name(key), result: renderForAll(instance, key) };
  sharedRenders.set(key, next, key.length + ENTRY_WEIGHT);
  let result: SharedResult | undefined;
  try {
    result = await next.result;
    return { ...result, name: next.name };
  } finally {
    // Those who waited share a failure, and the next to ask tries again.
    if (sharedRenders.get(key) === next) {
      if (!result || result.failure) sharedRenders.delete(key);
      else sharedRenders.set(key, next, key.length + weightOf(result.template));
    }
  }
}

const weightOf = (template: Template | undefined): number =>
  (template?.parts ?? []).reduce((sum, part) => sum + part.length + 100, ENTRY_WEIGHT);

function isCurrent(result: SharedResult, pass: Pass): boolean {
  if (result.readSince < pass.freshAfter) return false;
  // What has a timer changes with time, so viewers whose timers fire close together share a render.
  const interval = result.template?.interval;
  if (interval && performance.now() - result.startedAt > interval / 2) return false;
  if (result.cursor[1] >= pass.position) return true;
  const { feed } = pass.renderer;
  // `only` keeps changes from open pages, not from one that is being loaded.
  const read = result.dependencies.map(({ topic, where }) => ({ topic, where }));
  if (feed.mayHaveChanged(read, result.cursor)) return false;
  result.cursor = feed.cursor;
  return true;
}

function editionOf(template: Template | undefined): Edition {
  if (!template || template.interval || template.holes.some(isChild)) return {};
  return { digest: fingerprint(template.parts.join()) };
}

function renderForAll(asker: Instance, key: string): Promise<SharedResult> {
  const { renderer, audience, freshAfter } = asker.pass;
  const { definition, name, rows: keys, props, place } = asker;
  const render = async (pass: Pass): Promise<SharedResult> => {
    const startedAt = performance.now();
    const calledAt = moment();
    // Rows are loaded afresh: one viewer's route must not decide what all the others see.
    const loader = new RecentRows(pass);
    pass.rows = loader;
    pass.freshAfter = freshAfter;
    pass.sharedBy = name;
    const from = { name, rows: keys, props, place };
    const instance = new Instance(pass, definition, asker.id, asker.page, asker.lineage, from);
    const rows = await rowsOf(instance);
    let template: Template | undefined;
    let failure: SharedResult["failure"];
    try {
      if (missingRow(keys, rows) < 0) template = await callComponent(instance, hash(key));
    } catch (error) {
      failure = { error };
    }
    const read = [...(instance.scope.dependencies ?? []), ...(pass.wrapDependencies ?? [])];
    const dependencies = compact([...subscriptionsOf(definition, instance), ...read]);
    return {
      edition: editionOf(template),
      template,
      failure,
      rows,
      dependencies,
      cursor: pass.cursor,
      readSince: Math.min(calledAt, loader.readSince),
      startedAt,
    };
  };
  return renderer.outside(() =>
    committed(renderer, { path: audience.path, viewer: undefined, search: "" }, render),
  );
}

async function callComponent(instance: Instance, seed: string): Promise<Template> {
  const { pass, definition, name, place } = instance;
  const scope = new RenderScope(pass, "", instance, seed, instance.scope);
  // It gets copies of its own, so that `authorize` never sees what it did to them.
  const props = assembleProps(definition, restoreState(instance), await rowsOf(instance), scope);
  instance.streams = streamsOf(instance, props);
  const context = await appContext(pass, "");
  const template = await traced(pass.renderer, { kind: "render", component: name }, () =>
    renderComponent(definition.component, props, scope, { place }, context),
  );
  checkRoot(name, template);
  return withoutGiven(template);
}
