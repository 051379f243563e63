import { readers } from "../changes/tracking.ts";
import type { Definition } from "../component/definition.ts";
import { outdated } from "../errors.ts";
import { andThen, type MaybePromise, started } from "../maybe-promise.ts";
import type { Values } from "../protocol.ts";
import { hash } from "./ids.ts";
import { type Instance, RenderScope } from "./instance.ts";
import { assembleProps, loadRows, missingRow } from "./props.ts";
import { basisOf, type Guard, type Lineage } from "./snapshot.ts";
import { sealValue, unsealValue } from "./values.ts";

type Question = { readonly action: string | undefined };

function ask(
  definition: Definition,
  props: Values,
  scope: RenderScope,
  question: Question,
): MaybePromise<boolean> {
  const { authorize } = definition.statics;
  if (!authorize) return true;
  const answer = readers.run(scope, () => started(authorize(props, question)));
  // Only `true` admits: a forgotten `.length` would otherwise let an empty list of rows through.
  return andThen(answer, (allowed) => {
    if (allowed && allowed !== true)
      scope.pass.renderer.warn(
        `${definition.name}.authorize returned a value that is not a boolean, which refuses. Return true to admit.`,
      );
    return allowed === true;
  });
}

/** A function whose first parameter is a pattern reads the same props however it branches. */
const DESTRUCTURES = /^(?:async\b\s*)?(?:function\b\s*)?[\w$]*\s*\(\s*\{/;

/** Runs the instance's own `authorize`, noting which props it reads. */
export function isAuthorized(instance: Instance, props: Values, action?: string): MaybePromise<boolean> {
  const { definition, parent, lineage } = instance;
  const { authorize } = definition.statics;
  // It is in the fallback of a parent for which an `authorize` gave no answer.
  if (parent && !parent.admitted && lineage.guards.length) return false;
  instance.admitted = !authorize;
  if (!authorize) return true;
  const read = new Set<string | symbol>();
  instance.authorizedBy = read;
  const watched = new Proxy(props, {
    get(target, name) {
      read.add(name);
      return target[name as string];
    },
  });
  const question = {
    get action() {
      // Asked about an action, it may read props that it leaves alone now.
      if (!DESTRUCTURES.test(String(authorize))) instance.authorizedBy = undefined;
      return action;
    },
  };
  return andThen(ask(definition, watched, instance.scope, question), (allowed) => {
    instance.admitted = allowed;
    return allowed;
  });
}

interface Verdict {
  readonly scope: RenderScope;
  readonly allowed: Promise<boolean>;
}

function verdictOf({ pass, scope: { url } }: Instance, guard: Guard, action?: string): Verdict {
  const name = JSON.stringify(["guard", guard.name, guard.rows, guard.props, action, url]);
  let verdict = pass.cache.get(name) as Verdict | undefined;
  if (verdict) return verdict;
  const { registry } = pass.renderer;
  const definition = registry.named(guard.name);
  if (!definition || definition.rows.length !== guard.rows.length) throw outdated();
  const scope = new RenderScope(pass, url, undefined);
  definition.rows.forEach(({ table }, index) => {
    const key = guard.rows[index];
    if (key != null) scope.depend(table.dependencyOn(key));
  });
  const decide = async (): Promise<boolean> => {
    const rows = await loadRows(pass, definition, guard.rows, scope);
    if (missingRow(guard.rows, rows) >= 0) return false;
    const props = assembleProps(definition, unsealValue(guard.props, registry), rows, scope);
    return ask(definition, props, scope, { action });
  };
  verdict = { scope, allowed: decide() };
  pass.cache.set(name, verdict);
  return verdict;
}

/** Runs the `authorize` of each ancestor, outermost first, for an instance that is rendered without them. */
export async function passesGuards(instance: Instance, action?: string): Promise<boolean> {
  for (const guard of instance.lineage.guards) {
    const { scope, allowed } = verdictOf(instance, guard, action);
    if (await allowed) continue;
    if (action !== undefined) {
      instance.pass.renderer.warn(
        `${guard.name}.authorize refused the action "${action}" of ${instance.name}. It is asked about the actions of every live component inside ${guard.name}.`,
      );
    }
    // While a guard admits, the ancestor's own subscription watches it.
    for (const dependency of scope.dependencies ?? []) instance.scope.depend(dependency);
    return false;
  }
  return true;
}

function guardOf(instance: Instance): Guard {
  const { name, rows, values = {}, authorizedBy, definition } = instance;
  const seal = (entries: [string, unknown][]): string =>
    sealValue(Object.fromEntries(entries), instance.pass.renderer.registry, name, "prop", {
      slot: () => 0,
      address: (spec) => {
        const owner = instance.pass.renderer.registry.listed(spec.owner) as Definition;
        return { owner: owner.name, action: owner.actionNames.get(spec.action), target: spec.target ?? "" };
      },
    });
  const entries = Object.entries(values);
  // A schema can work any prop into the ones that were read.
  const all = !authorizedBy || definition.statics.propsSchema;
  const read = all ? entries : entries.filter(([key]) => authorizedBy.has(key));
  return { name, rows, props: seal(entries), signature: hash(JSON.stringify([name, rows, seal(read)])) };
}

export function lineageBelow(instance: Instance): Lineage {
  const { lineage, definition, name, id, admitted } = instance;
  const owns = definition.actions.size > 0 || definition.clientState.length > 0;
  const { authorize } = definition.statics;
  if (!owns && !authorize && admitted) return lineage;
  const others = lineage.owners.filter(([other]) => other !== name);
  const guards = authorize ? [...lineage.guards, guardOf(instance)] : lineage.guards;
  return {
    owners: owns ? [...others, [name, id, basisOf(instance.props, instance.state)]] : lineage.owners,
    // A child that was refused for want of an answer must not pass as unchanged once there is one.
    guards: admitted ? guards : guards.map((guard) => ({ ...guard, signature: "" })),
  };
}
