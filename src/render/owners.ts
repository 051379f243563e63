import type { HandlerSpec } from "../component/action.ts";
import type { ClientField, Definition } from "../component/definition.ts";
import { nameOf } from "../component/registry.ts";
import type { Component } from "../component/types.ts";
import { noOwner, notRegistered, unknownState, unlistedAction } from "../errors.ts";
import type { Values } from "../protocol.ts";
import { checkedClientState } from "./client-state.ts";
import type { Instance, RenderScope } from "./instance.ts";
import type { Address } from "./values.ts";

export function ownerDefinition({ pass, instance }: RenderScope, owner: Component): Definition {
  if (instance?.definition.component === owner) return instance.definition;
  const definition = pass.renderer.registry.listed(owner);
  if (!definition) throw notRegistered(nameOf(owner), "owns an action or client state");
  return definition;
}

/** The id of the nearest instance of `owner` at or above this render. */
export function ownerId({ instance }: RenderScope, owner: Definition): string {
  if (instance?.definition === owner) return instance.id;
  const found = instance?.lineage.owners.find(([name]) => name === owner.name);
  if (!found) throw noOwner(owner.name);
  return found[1];
}

export function checkClientKey(owner: Definition, key: string): ClientField {
  const field = owner.clientState.find((candidate) => candidate.key === key);
  if (field) return field;
  throw unknownState(owner.name, key, `${owner.name}.clientState`);
}

export function addressOf(scope: RenderScope, spec: HandlerSpec): Address {
  const owner = ownerDefinition(scope, spec.owner);
  const action = spec.action && owner.actionNames.get(spec.action);
  if (spec.action && action === undefined) throw unlistedAction(owner.name);
  const { toggle, assign, optimistic } = spec.options;
  if (toggle !== undefined) checkClientKey(owner, toggle);
  for (const key in assign ?? optimistic) checkClientKey(owner, key);
  return { owner: owner.name, action, target: spec.target ?? ownerId(scope, owner) };
}

/** The instance with this id, if it is being rendered in this pass, at or above `from`. */
export function renderedAbove(from: Instance | undefined, id: string): Instance | undefined {
  let instance = from;
  while (instance && instance.id !== id) instance = instance.parent;
  return instance;
}

export function clientStateOf(scope: RenderScope, owner: Definition, id: string): Values {
  const rendered = renderedAbove(scope.instance, id);
  return rendered?.client ?? checkedClientState(scope.pass, owner, scope.pass.known.get(id)?.client, {});
}
