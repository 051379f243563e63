import type { Row } from "../changes/source.ts";
import { readers } from "../changes/tracking.ts";
import type { Definition } from "../component/definition.ts";
import type { Scope } from "../component/scope.ts";
import { allOf, type MaybePromise } from "../maybe-promise.ts";
import type { Values } from "../protocol.ts";
import { checkedClientState } from "./client-state.ts";
import { type Instance, RenderScope } from "./instance.ts";
import type { Pass } from "./pass.ts";
import { applyPropsSchema } from "./props-schema.ts";
import { withFirstValues } from "./server-state.ts";
import type { Inputs } from "./template.ts";
import { unsealValue } from "./values.ts";

type Rows = readonly (Row | undefined)[];

const NO_ROWS: Rows = [];

export function loadRows(
  pass: Pass,
  definition: Definition,
  keys: Inputs["rows"],
  scope: Scope,
): MaybePromise<Rows> {
  if (!definition.rows.length) return NO_ROWS;
  const loads = readers.run(scope, () =>
    definition.rows.map(({ table }, index) => {
      const key = keys[index];
      return key == null ? undefined : pass.rows.load(table, key);
    }),
  );
  return allOf(loads);
}

export function rowsOf(instance: Instance): MaybePromise<Rows> {
  const { given, pass, definition } = instance;
  return given && !pass.distrustsRows
    ? given.rows
    : loadRows(pass, definition, instance.rows, instance.scope);
}

/** The first row prop whose row no longer exists, or -1. */
export function missingRow(keys: Inputs["rows"], rows: Rows): number {
  for (let index = 0; index < keys.length; index++) if (keys[index] !== null && !rows[index]) return index;
  return -1;
}

/** Gives an instance the state that the client holds for it, or its first values. */
export function restoreState(instance: Instance): Values {
  const { pass, definition } = instance;
  const { registry } = pass.renderer;
  const passed = instance.given?.values ?? unsealValue(instance.props, registry, instance.slots);
  const known = pass.replay && pass.replay.path === instance.path ? pass.replay : pass.known.get(instance.id);
  let values = passed;
  instance.state = known?.state;
  if (definition.statics.state) {
    const sealed = withFirstValues(pass, definition, unsealValue(known?.state?.values, registry), passed);
    instance.state = { ...known?.state, values: sealed };
    // Unsealing copies, so an action that alters a default in place alters no one else's.
    values = { ...values, ...unsealValue(sealed, registry) };
  }
  if (definition.clientState.length) {
    instance.client = checkedClientState(pass, definition, known?.client, passed);
    values = { ...values, ...instance.client };
  }
  instance.passed = passed;
  instance.values = values;
  return values;
}

export function assembleProps(
  definition: Definition,
  values: Values,
  rows: Rows,
  scope: RenderScope,
): Values {
  const props = { ...values };
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (row) props[(definition.rows[index] as Definition["rows"][number]).prop] = row;
  }
  const { propsSchema } = definition.statics;
  if (!propsSchema) return props;
  // A computed default may call viewer() or uid(). It counts its own ids, however often it runs.
  const { pass, url, instance, seed = instance?.path } = scope;
  const own = new RenderScope(pass, url, instance, `${seed}:props`, scope);
  return readers.run(own, applyPropsSchema, definition.name, propsSchema, props);
}
