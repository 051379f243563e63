import { readers } from "../changes/tracking.ts";
import type { Definition } from "../component/definition.ts";
import type { Scope } from "../component/scope.ts";
import { outdated } from "../errors.ts";
import { andThen, type MaybePromise, started } from "../maybe-promise.ts";
import type { Values } from "../protocol.ts";
import { hash } from "./ids.ts";
import { type Instance, RenderScope } from "./instance.ts";
import { assembleProps, loadRows, missingRow } from "./props.ts";
import { basisOf, type Guard, type Lineage } from "./snapshot.ts";
import { sealValue, unsealValue } from "./values.ts";

function ask(definition: Definition, props: Values, scope: Scope, action?: string): MaybePromise<boolean> {
  const { authorize } = definition.statics;
  if (!authorize) return true;
  const answer = readers.run(scope, () => started(authorize(props, { action })));
  // Only `true` admits: a forgotten `.length` would otherwise let an empty list of rows through.
  return andThen(answer, (allowed) => allowed === true);
}

/** Runs the instance's own `authorize`, noting which props it reads. */
export function isAuthorized(instance: Instance, props: Values, action?: string): MaybePromise<boolean> {
  if (!instance.definition.statics.authorize) return true;
  const read = new Set<string | symbol>();
  instance.authorizedBy = read;
  const watched = new Proxy(props, {
    get(target, name) {
      read.add(name);
      return target[name as string];
    },
  });
  return ask(instance.definition, watched, instance.scope, action);
}

interface Verdict {
  readonly scope: Scope;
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
    return ask(
      definition,
      assembleProps(definition, unsealValue(guard.props, registry), rows, scope),
      scope,
      action,
    );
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
  const read = definition.statics.propsSchema ? entries : entries.filter(([key]) => authorizedBy?.has(key));
  return { name, rows, props: seal(entries), signature: hash(JSON.stringify([name, rows, seal(read)])) };
}

export function lineageBelow(instance: Instance): Lineage {
  const { lineage, definition, name, id } = instance;
  const owns = definition.actions.size > 0 || definition.clientState.length > 0;
  const guards = definition.statics.authorize !== undefined;
  if (!owns && !guards) return lineage;
  const others = lineage.owners.filter(([other]) => other !== name);
  return {
    owners: owns ? [...others, [name, id, basisOf(instance.props, instance.state)]] : lineage.owners,
    guards: guards ? [...lineage.guards, guardOf(instance)] : lineage.guards,
  };
}
