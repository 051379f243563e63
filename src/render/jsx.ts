import { type ComponentChildren, Fragment, h, options, type VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { readers } from "../changes/tracking.ts";
import { nameOf } from "../component/registry.ts";
import type { PlainStatics } from "../component/statics.ts";
import type { Component } from "../component/types.ts";
import { foreignJsx } from "../errors.ts";
import { andThen, isThenable, type MaybePromise, started } from "../maybe-promise.ts";
import type { Values } from "../protocol.ts";
import { describeChild } from "./child.ts";
import { rewriteElement } from "./element.ts";
import { fitSlot } from "./fit-slot.ts";
import { Frame, type Setting, type Visited } from "./frame.ts";
import { holeNode, holeProps, inlined, toTemplate } from "./holes.ts";
import { RenderScope } from "./instance.ts";
import type { Pass } from "./pass.ts";
import { inheritedBy, placeOf, settingBelow } from "./position.ts";
import { applyPropsSchema } from "./props-schema.ts";
import { ANYWHERE, NOTHING, type Template } from "./template.ts";
import { nextSeed, running } from "./uid.ts";
import { Slot } from "./values.ts";

// The one module that hooks into Preact. preact-render-to-string calls `options.__b` with each vnode
// and then reads its type and props, so the hook lends it others and gives the vnode its own back at
// the next step. The hook is in `options` only while a render of ours starts: other renders never see it.

type Hook = (vnode: Visited) => void;
type Render = (this: unknown, props: Values, context: object) => unknown;

const hooks = options as { __b?: Hook };
const AsyncFunction = (async () => {}).constructor;

let frame: Frame;
let otherHook: Hook | undefined;
let lent: Visited | undefined;
let ownType: Visited["type"];
let ownProps: Values;

function lend(vnode: Visited, type: unknown, props: Values): void {
  lent = vnode;
  ownType = vnode.type;
  ownProps = vnode.props;
  vnode.type = type as Visited["type"];
  vnode.props = props;
}

function giveBack(): void {
  if (!lent) return;
  lent.type = ownType;
  lent.props = ownProps;
  lent = undefined;
}

function visit(vnode: Visited): void {
  giveBack();
  if (hooks.__b === visit) hooks.__b = otherHook;
  otherHook?.(vnode);
  const { type } = vnode;
  if (typeof type === "string") {
    // The `svg` that only puts the renderer in SVG mode is above the root.
    const props = vnode.props.children === frame.root ? undefined : rewriteElement(vnode, frame);
    if (props) lend(vnode, type, props);
  } else if (typeof type === "function" && type !== Fragment) {
    visitComponent(vnode, type as Component);
  }
}

function visitComponent(vnode: Visited, type: Component): void {
  const current = frame;
  if (type === Slot) {
    const { slot, of } = vnode.props as { slot: number; of?: readonly Template[] };
    const inherited = inheritedBy(vnode, current);
    const template = fitSlot(of?.[slot] ?? NOTHING, placeOf(vnode, current, inherited));
    lend(vnode, Fragment, holeProps(current, inlined(template, inherited.top)));
    return;
  }
  const definition = vnode === current.root ? null : current.scope.pass.renderer.registry.check(type);
  if (definition) {
    const child = describeChild(vnode, current, definition, (jsx, setting) =>
      renderJsx(jsx, scopeBelow(current.scope, vnode), setting, contextAt(vnode, current)),
    );
    lend(vnode, Fragment, holeProps(current, child));
    return;
  }
  const { css, script, propsSchema } = type as PlainStatics;
  if (css || script) current.decorated = true;
  if (css && !current.css?.includes(css.name)) current.css = [...(current.css ?? []), css.name];
  // An instance's props were checked before `authorize` saw them.
  const checked = propsSchema && vnode !== current.root;
  const props = checked ? applyPropsSchema(nameOf(type), propsSchema, vnode.props) : vnode.props;
  const preactCallsIt = type.prototype?.render || (type as { contextType?: unknown }).contextType;
  lend(vnode, preactCallsIt ? type : call, props);
}

/** The Preact context at `vnode`: the frame's, and what the providers above it add. */
function contextAt(vnode: Visited, current: Frame): object {
  const provided: object[] = [];
  for (let above = vnode; above !== current.root; ) {
    above = above.__;
    const component = (above as { __c?: { getChildContext?(): object } }).__c;
    if (component?.getChildContext) provided.unshift(component.getChildContext());
  }
  return Object.assign({}, current.context, ...provided);
}

/** Stands in for a function component, to see whether it returns a promise: Preact would render nothing. */
function call(this: { __v: Visited }, props: Values, context: object): unknown {
  giveBack();
  const vnode = this.__v;
  const render = vnode.type as Render;
  const component = vnode.type as Component;
  const current = frame;
  let { scope } = current;
  let result: unknown;
  running.vnode = vnode;
  try {
    if (render.constructor === AsyncFunction && vnode !== current.root) {
      // Async components go on in any order, so each counts its own ids.
      scope = scopeBelow(scope, vnode);
      result = readers.run(scope, () => render.call(this, props, context));
    } else {
      result = render.call(this, props, context);
    }
  } finally {
    running.vnode = undefined;
  }
  if (!isThenable(result)) return preactOnly(result, scope, component);
  if (scope === current.scope && vnode !== current.root) scope = scopeBelow(scope, vnode);
  const setting = settingBelow(vnode, current);
  const jsx = started(result) as Promise<ComponentChildren>;
  const template = jsx.then((node) => renderJsx(preactOnly(node, scope, component), scope, setting, context));
  return holeNode(
    current,
    template.then((rendered) => inlined(rendered, setting.top)),
  );
}

/** Hono's templates compile JSX with `hono/jsx`, whose nodes Preact skips with no error. */
export function preactOnly<T>(jsx: T, scope: RenderScope, component?: Component): T {
  if (scope.pass.renderer.development && (jsx as { isEscaped?: boolean } | null)?.isEscaped)
    throw foreignJsx(component ? `${nameOf(component)} returned` : "The route rendered");
  return jsx;
}

const scopeBelow = (scope: RenderScope, vnode: Visited): RenderScope =>
  new RenderScope(scope.pass, scope.url, scope.instance, nextSeed(scope, vnode), scope);

function renderRoot(
  root: VNode,
  scope: RenderScope,
  setting: Setting,
  context: object,
): MaybePromise<Template> {
  const outer = frame;
  const current = new Frame(scope, root as unknown as Visited, setting, context);
  frame = current;
  if (hooks.__b !== visit) otherHook = hooks.__b;
  hooks.__b = visit;
  let html: string;
  try {
    html = setting.place.svg
      ? renderToString(h("svg", null, root), context).slice("<svg>".length, -"</svg>".length)
      : renderToString(root, context);
  } finally {
    giveBack();
    if (hooks.__b === visit) hooks.__b = otherHook;
    frame = outer;
  }
  return toTemplate(current, html);
}

export function renderJsx(
  jsx: ComponentChildren,
  scope: RenderScope,
  setting: Setting,
  context: object,
): MaybePromise<Template> {
  return readers.run(scope, renderRoot, h(Fragment, null, jsx), scope, setting, context);
}

/** Calls a live component's own function, where `renderJsx` would leave a hole for it. */
export function renderComponent(
  component: Component,
  props: Values,
  scope: RenderScope,
  setting: Setting,
  context: object,
): MaybePromise<Template> {
  const root = h(component as () => null, null) as VNode;
  root.props = props as VNode["props"];
  return readers.run(scope, renderRoot, root, scope, setting, context);
}

const NO_CONTEXT = {};

/** The context that `wrap` provides. It is worked out once, and given to every instance in the pass. */
export function appContext(pass: Pass, url: string): MaybePromise<object> {
  const { wrap } = pass.renderer;
  if (!wrap) return NO_CONTEXT;
  if (pass.context) return pass.context;
  let context: object = NO_CONTEXT;
  const Inside = (_props: object, provided: object): null => {
    context = provided;
    return null;
  };
  const scope = new RenderScope(pass, url, undefined, "wrap");
  const jsx = readers.run(scope, () => started(wrap(h(Inside, null), pass.audience.c)));
  const rendered = andThen(jsx, (providers) => renderJsx(providers, scope, { place: ANYWHERE }, NO_CONTEXT));
  pass.context = andThen(rendered, () => {
    pass.context = context;
    pass.wrapDependencies = scope.dependencies;
    return context;
  });
  return pass.context;
}
