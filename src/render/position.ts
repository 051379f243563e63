import type { PlainStatics } from "../component/statics.ts";
import type { Frame, Setting, Visited } from "./frame.ts";
import { ANYWHERE, type Place } from "./template.ts";

/** What a vnode takes from the components between it and the nearest element. */
interface Inherited {
  /** There is no such element in this frame. */
  top: boolean;
  key: unknown;
  css: readonly string[] | undefined;
  scripts: readonly string[] | undefined;
}

export function inheritedBy(vnode: Visited, frame: Frame): Inherited {
  const inherited: Inherited = { top: false, key: undefined, css: undefined, scripts: undefined };
  for (let above = vnode; above !== frame.root; ) {
    above = above.__;
    if (typeof above.type === "string") return inherited;
    if (above.key != null) inherited.key = above.key;
    if (frame.decorated) decorate(inherited, above.type as PlainStatics);
  }
  const { place, key } = frame.setting;
  inherited.top = true;
  inherited.key = key ?? inherited.key;
  if (place.css) inherited.css = [...(inherited.css ?? []), ...place.css];
  if (place.scripts) inherited.scripts = [...(inherited.scripts ?? []), ...place.scripts];
  return inherited;
}

function decorate(inherited: Inherited, { css, script }: PlainStatics): void {
  if (css) inherited.css = [...(inherited.css ?? []), css.scope];
  if (script) inherited.scripts = [...(inherited.scripts ?? []), script.name];
}

/** The nearest element above `vnode` in this frame for which `test` holds. */
export function elementAbove(
  vnode: Visited,
  frame: Frame,
  test: (element: Visited) => unknown,
): Visited | undefined {
  for (let above = vnode; above !== frame.root; ) {
    above = above.__;
    if (typeof above.type === "string" && test(above)) return above;
  }
  return undefined;
}

export function selectValueAt(vnode: Visited, frame: Frame): unknown {
  const list = elementAbove(vnode, frame, ({ type }) => type === "select" || type === "datalist");
  if (!list) return frame.setting.place.select;
  return list.type === "select" ? frame.select : undefined;
}

export function inReplayedForm(vnode: Visited, frame: Frame): boolean {
  const form = elementAbove(vnode, frame, ({ type }) => type === "form");
  return form ? form === frame.replayedForm : (frame.setting.replayed ?? false);
}

export function placeOf(vnode: Visited, frame: Frame, { css, scripts }: Inherited): Place {
  const language = elementAbove(vnode, frame, ({ type }) => type === "svg" || type === "foreignObject");
  const svg = (language ? language.type === "svg" : frame.setting.place.svg) || undefined;
  const value = selectValueAt(vnode, frame);
  const select = value == null ? undefined : [value].flat().map(String);
  const { slot } = frame.setting;
  return svg || select || css || scripts || slot ? { svg, select, css, scripts, slot } : ANYWHERE;
}

/** The setting for what the async component at `vnode` returns. */
export function settingBelow(vnode: Visited, frame: Frame): Setting & { top: boolean } {
  const inherited = inheritedBy(vnode, frame);
  decorate(inherited, vnode.type as PlainStatics);
  return {
    top: inherited.top,
    place: placeOf(vnode, frame, inherited),
    slot: frame.setting.slot,
    key: inherited.key ?? vnode.key,
    replayed: frame.scope.pass.replay && inReplayedForm(vnode, frame),
  };
}
