import type { ComponentChildren } from "preact";
import type { Dependency } from "../changes/change.ts";
import { compact } from "../changes/compact.ts";
import { readers } from "../changes/tracking.ts";
import type { Definition } from "../component/definition.ts";
import { notShareable, outdated, overLimit } from "../errors.ts";
import { andThen, forAll, type MaybePromise } from "../maybe-promise.ts";
import { sameJson, type Values } from "../protocol.ts";
import { isAuthorized, lineageBelow, passesGuards } from "./access.ts";
import { blame, failureBox, mustSurface } from "./failure.ts";
import { childIds } from "./ids.ts";
import { Instance, type Parent } from "./instance.ts";
import { appContext, renderComponent, renderJsx } from "./jsx.ts";
import { type ListDelta, listDependencies, listJsx } from "./list.ts";
import type { Pass } from "./pass.ts";
import { assembleProps, missingRow, restoreState, rowsOf } from "./props.ts";
import { traced } from "./renderer.ts";
import { drawShared } from "./shared.ts";
import { guardsText, type Lineage, type Snapshot } from "./snapshot.ts";
import { type Child, checkRoot, isChild, kindOf, slotsText, type Template } from "./template.ts";
import { unsealValue } from "./values.ts";
import { streamsOf, subscriptionsOf } from "./watching.ts";

function definitionOf(pass: Pass, { name, rows }: Child | Snapshot): Definition {
  const definition = pass.renderer.registry.named(name);
  if (!definition || definition.rows.length !== rows.length) throw outdated();
  return definition;
}

export const instanceFrom = (pass: Pass, snapshot: Snapshot): Instance =>
  new Instance(pass, definitionOf(pass, snapshot), snapshot.id, snapshot.page, snapshot.lineage, snapshot);

/** The instance's props if its rows exist and the viewer may see it. Otherwise its status says why not. */
export function admit(instance: Instance, action?: string): MaybePromise<Values | undefined> {
  const values = restoreState(instance);
  const rows = rowsOf(instance);
  return rows instanceof Promise
    ? rows.then((loaded) => admitRows(instance, values, loaded, action))
    : admitRows(instance, values, rows, action);
}

function admitRows(
  instance: Instance,
  values: Values,
  rows: Instance["loadedRows"],
  action: string | undefined,
): MaybePromise<Values | undefined> {
  instance.loadedRows = rows;
  if (missingRow(instance.rows, rows) >= 0) return hide(instance, "gone");
  // An instance with a parent in this pass is here because that parent was admitted.
  if (instance.parent || !instance.lineage.guards.length) return authorized(instance, values, action);
  return andThen(passesGuards(instance, action), (passed) =>
    passed ? authorized(instance, values, action) : hide(instance, "refused"),
  );
}

function authorized(instance: Instance, values: Values, action?: string): MaybePromise<Values | undefined> {
  const props = assembleProps(instance.definition, values, instance.loadedRows, instance.scope);
  const allowed = isAuthorized(instance, props, action);
  return allowed === true ? props : andThen(allowed, (yes) => (yes ? props : hide(instance, "refused")));
}

function hide(instance: Instance, status: "gone" | "refused"): undefined {
  instance.status = status;
  return undefined;
}

/** Renders an instance and those inside it. */
export function renderInstance(instance: Instance, update?: ListDelta): MaybePromise<void> {
  const { pass } = instance;
  if (++pass.instances > pass.renderer.mostInstances)
    throw overLimit("instances", pass.renderer.mostInstances, 413);
  let result: MaybePromise<void>;
  try {
    result = andThen(admit(instance), (props) => {
      if (!props) return noteDependencies(instance);
      instance.streams = streamsOf(instance, props);
      return andThen(draw(instance, props, update), (template) => adopt(instance, template));
    });
  } catch (error) {
    return recover(instance, error);
  }
  return result instanceof Promise ? result.catch((error) => recover(instance, error)) : result;
}

function draw(instance: Instance, props: Values, update?: ListDelta): MaybePromise<Template> {
  const { pass, definition, scope, place } = instance;
  const { renderer } = pass;
  const { placeholder, shared } = definition.statics;
  if (placeholder !== undefined && !instance.held && !pass.replay) {
    instance.status = "lazy";
    return drawJsx(instance, placeholder);
  }
  if (definition === renderer.registry.list) {
    return readers.run(scope, listJsx, instance, props, update).then((jsx) => drawJsx(instance, jsx));
  }
  if (shared) return drawShared(instance);
  return andThen(appContext(pass, scope.url), (context) => {
    const { component, name } = definition;
    if (!renderer.around) return renderComponent(component, props, scope, { place }, context);
    return traced(renderer, { kind: "render", component: name }, () =>
      renderComponent(component, props, scope, { place }, context),
    );
  });
}

/** Renders JSX in the place of the component's own, with its style. */
function drawJsx(instance: Instance, jsx: ComponentChildren): MaybePromise<Template> {
  const { pass, scope, definition } = instance;
  const { css } = definition.statics;
  const place = css ? { ...instance.place, css: [css.scope, ...(instance.place.css ?? [])] } : instance.place;
  return andThen(appContext(pass, scope.url), (context) =>
    andThen(renderJsx(jsx, scope, { place }, context), (template) =>
      css ? { ...template, css: [css.name, ...(template.css ?? [])] } : template,
    ),
  );
}

function adopt(instance: Instance, template: Template): MaybePromise<void> {
  checkRoot(instance.name, template);
  instance.template = template;
  noteDependencies(instance);
  if (!template.holes.some(isChild)) return;
  return renderChildren(instance.pass, instance, lineageBelow(instance), instance);
}

function noteDependencies(instance: Instance): void {
  const own = instance.scope.dependencies;
  const provided = instance.share ? undefined : instance.pass.wrapDependencies;
  if (!own && !provided) return;
  const all: Dependency[] = [...(own ?? []), ...(provided ?? [])];
  instance.dependencies = all.length > 1 ? compact(all) : all;
}

export function renderChildren(
  pass: Pass,
  parent: Parent,
  lineage: Lineage,
  above?: Instance,
): MaybePromise<void> {
  const idOf = childIds(parent.id, parent.page.nonce);
  const children: (Instance | string)[] = [];
  const rendered: Instance[] = [];
  for (const hole of parent.template.holes) {
    if (!isChild(hole)) continue;
    const id = idOf(kindOf(hole), hole.rows, hole.key);
    const definition = definitionOf(pass, hole);
    if (above?.definition.statics.shared) checkShared(above, definition, hole);
    const held = pass.known.size ? pass.known.get(id)?.snapshot : undefined;
    if (pass.only ? !pass.only.has(id) : held && isUnchanged(held, hole, lineage)) {
      children.push(id);
      continue;
    }
    const instance = new Instance(pass, definition, id, parent.page, lineage, hole, above);
    children.push(instance);
    rendered.push(instance);
  }
  parent.children = children;
  return forAll(rendered, renderInstance);
}

/** An unchanged child keeps itself current, so its parent's patch leaves it out. */
function isUnchanged(held: Snapshot, child: Child, lineage: Lineage): boolean {
  return (
    held.name === child.name &&
    held.props === child.props &&
    guardsText(held.lineage) === guardsText(lineage) &&
    sameJson(held.place, child.place) &&
    slotsText(held.slots) === slotsText(child.slots)
  );
}

function checkShared(parent: Instance, definition: Definition, child: Child): void {
  const { registry } = parent.pass.renderer;
  const shown =
    definition === registry.list
      ? registry.listed(unsealValue(child.props, registry).of as never)
      : definition;
  if (shown && !shown.statics.shared)
    throw notShareable(parent.name, `${shown.name}, which is live and not shared`);
}

function recover(instance: Instance, error: unknown): MaybePromise<void> {
  const { pass } = instance;
  const component = blame(error, instance.name);
  if (mustSurface(error)) throw error;
  let fallback = instance.definition.statics.errorFallback;
  if (fallback === undefined) {
    let catcher = instance.parent;
    while (catcher && catcher.definition.statics.errorFallback === undefined) catcher = catcher.parent;
    if (catcher || !pass.first || !pass.renderer.development) {
      // Whoever shows a fallback tries again when anything changes that the failed render read.
      for (const dependency of [
        ...(instance.scope.dependencies ?? []),
        ...subscriptionsOf(instance.definition, instance),
        ...listDependencies(instance),
      ]) {
        instance.parent?.scope.depend(dependency);
      }
      throw error;
    }
    fallback = failureBox(error, component);
    pass.showsFailure = true;
  }
  pass.renderer.report(error, { kind: "render", component });
  instance.status = "failed";
  instance.share = undefined;
  instance.digest = undefined;
  instance.children = [];
  return andThen(drawJsx(instance, fallback), (template) => adopt(instance, template));
}
