import { type Handler, isAction, specOf } from "../component/action.ts";
import { type Directive, SPREAD_PREFIX } from "../component/spreads.ts";
import { notAnEvent, plainHandler } from "../errors.ts";
import {
  BINDINGS_ATTRIBUTE,
  type Binding,
  CSS_ATTRIBUTE,
  HANDLERS_ATTRIBUTE,
  isChosen,
  KEY_ATTRIBUTE,
  SCRIPT_ATTRIBUTE,
  SHOWS_ERRORS_ATTRIBUTE,
  type Values,
} from "../protocol.ts";
import { applyBinding } from "./bindings.ts";
import { formName } from "./form-context.ts";
import type { Frame, Visited } from "./frame.ts";
import { eventOf, writeHandler } from "./handlers.ts";
import { holeNode } from "./holes.ts";
import { hash } from "./ids.ts";
import type { Instance } from "./instance.ts";
import { addressOf } from "./owners.ts";
import { inheritedBy, inReplayedForm, selectValueAt } from "./position.ts";
import { echo, errorList } from "./replay.ts";
import { BLOCKED_URL, isScriptUrl } from "./safe-url.ts";

const isEventProp = (name: string): boolean => name.charCodeAt(0) === 111 && name.charCodeAt(1) === 110;

const isSpreadProp = (name: string): boolean => name.charCodeAt(4) === 58 && name.startsWith(SPREAD_PREFIX);

/** The props to render an element with, or undefined if its own will do. This runs for every element. */
export function rewriteElement(vnode: Visited, frame: Frame): Values | undefined {
  const tag = vnode.type as string;
  const { props } = vnode;
  let next: Values | undefined;
  for (const name in props) {
    if (name === "children" || name === "class") continue;
    const value = props[name];
    if (value == null) continue;
    if (
      isEventProp(name) ||
      isSpreadProp(name) ||
      typeof value === "function" ||
      isScriptUrl(tag, name, value)
    ) {
      next = withBehaviour(vnode, frame);
      break;
    }
  }

  let { key } = vnode;
  if (typeof vnode.__.type !== "string") {
    const inherited = inheritedBy(vnode, frame);
    if (inherited.top) frame.roots++;
    key = inherited.key ?? key;
    if (inherited.css) next = { ...(next ?? props), [CSS_ATTRIBUTE]: inherited.css.join(" ") };
    if (inherited.scripts) next = { ...(next ?? props), [SCRIPT_ATTRIBUTE]: inherited.scripts.join(" ") };
  }
  if (key != null && (frame.scope.instance || frame.setting.slot)) {
    next = { ...(next ?? props), [KEY_ATTRIBUTE]: hash(String(key)) };
  }

  switch (tag) {
    case "input":
    case "select":
    case "textarea":
      return rewriteControl(vnode, frame, next);
    case "option":
      return rewriteOption(vnode, frame, next);
    case "pre":
      return withLeadingBreak(next ?? props, "children") ?? next;
    default:
      return next;
  }
}

const joined = (first: string, second: string): string =>
  first && second ? `${first} ${second}` : first || second;

/** An event prop holds a handler, nothing, or lists of those. */
function handlersIn(frame: Frame, tag: string, name: string, value: unknown): string {
  if (isAction(value)) return writeHandler(frame, eventOf(name), value);
  if (Array.isArray(value)) return value.map((item) => handlersIn(frame, tag, name, item)).reduce(joined, "");
  if (typeof value === "function" && frame.scope.pass.renderer.development) throw plainHandler(tag, name);
  return "";
}

function withBehaviour(vnode: Visited, frame: Frame): Values {
  const tag = vnode.type as string;
  const next: Values = {};
  let handlers = "";
  let directives: Directive[] | undefined;
  for (const name in vnode.props) {
    const value = vnode.props[name];
    if (isEventProp(name)) {
      handlers = joined(handlers, handlersIn(frame, tag, name, value));
    } else if (isSpreadProp(name)) {
      directives ??= [];
      if (value) directives.push(value as Directive);
    } else if (typeof value === "function" && (isAction(value) || /^(?:form)?action$/i.test(name))) {
      if (frame.scope.pass.renderer.development) throw notAnEvent(tag, name);
    } else {
      next[name] = isScriptUrl(tag, name, value) ? BLOCKED_URL : value;
    }
  }
  if (directives) {
    const bindings: Binding[] = [];
    for (const directive of directives) {
      if ("binding" in directive)
        bindings.push(applyBinding(frame, tag, next, directive.owner, directive.binding));
      else
        handlers = joined(
          handlers,
          writeHandler(frame, encodeURIComponent(directive.event), directive.handler, directive.every),
        );
    }
    if (bindings.length) next[BINDINGS_ATTRIBUTE] = JSON.stringify(bindings);
  }
  if (handlers) next[HANDLERS_ATTRIBUTE] = handlers;
  if (tag === "form") {
    const submit = [vnode.props.onSubmit].flat().find((item) => isAction(item) && specOf(item).action);
    if (submit) postWithoutScript(vnode, frame, next, submit as Handler);
  }
  return next;
}

function postWithoutScript(vnode: Visited, frame: Frame, props: Values, submit: Handler): void {
  const { scope } = frame;
  const spec = specOf(submit);
  const { owner, action = "", target } = addressOf(scope, spec);
  const form = formName(owner, action, spec.options.with);
  const writer = scope.instance as Instance;
  const token = holeNode(frame, {
    action,
    target: frame.reference(target),
    with: spec.options.with,
    writer: frame.reference(writer.id),
    form,
  });
  const { replay } = scope.pass;
  const replayed =
    replay?.form === form && replay.writer === writer.path && !(SHOWS_ERRORS_ATTRIBUTE in props);
  if (replayed) frame.replayedForm = vnode;
  props.method = "post";
  props.action = `${scope.pass.audience.path}/form`;
  props.children = [token, replayed && errorList(replay), props.children];
}

function rewriteControl(vnode: Visited, frame: Frame, rewritten: Values | undefined): Values | undefined {
  let next = rewritten;
  const { replay } = frame.scope.pass;
  if (replay && inReplayedForm(vnode, frame)) {
    next = { ...(next ?? vnode.props) };
    echo(replay, vnode.type as string, next);
  }
  const props = next ?? vnode.props;
  if (vnode.type === "select") {
    frame.select = props.value ?? props.defaultValue;
    // The options are marked here, since Preact knows neither lists of values nor live options.
    if (frame.select != null) return { ...props, value: undefined, defaultValue: undefined };
  } else if (vnode.type === "textarea") {
    const text = ["value", "defaultValue", "children"].find((name) => props[name] != null);
    if (text) return withLeadingBreak(props, text) ?? next;
  }
  return next;
}

function rewriteOption(vnode: Visited, frame: Frame, next: Values | undefined): Values | undefined {
  const props = next ?? vnode.props;
  if ("selected" in props) return next;
  const chosen = selectValueAt(vnode, frame);
  return { ...props, selected: isChosen(chosen, props.value ?? [props.children].flat().join("")) };
}

/** The HTML parser drops the first line break of a `textarea` or `pre`, so text that starts with one gets two. */
function withLeadingBreak(props: Values, name: string): Values | undefined {
  const text = props[name];
  return typeof text === "string" && /^[\r\n]/.test(text) ? { ...props, [name]: `\n${text}` } : undefined;
}
