import { OUTDATED, STABLE_ID_LENGTH, type Values } from "../src/protocol.ts";
import {
  CONTROLS,
  type Control,
  type ControlValue,
  controlValue,
  groupOf,
  isCheckable,
  isEdited,
  setValue,
  typingIn,
} from "./controls.ts";
import { arrived, instances, patching } from "./instances.ts";
import { fire } from "./notify.ts";
import { restore } from "./persist.ts";
import { markersOf } from "./shape.ts";
import { isOutdated, statusChanged } from "./status.ts";
import { load, store } from "./storage.ts";

/** Long enough to sign in again. */
const KEEP_MS = 60 * 60_000;

/** A reload this soon after the last did not help, so the next waits longer. */
const LOOP_MS = 2 * 60_000;

interface Saved {
  at: number;
  drafts: Record<string, ControlValue>;
  /** So that an editor that was open is open again. */
  client: Record<string, Values>;
  /** The control that had focus, and its selection. */
  focus?: [name: string, start: number | null, end: number | null];
}

/** By name too, since a "show password" button changes the type. */
const SECRET =
  "[type=password],[name*='passw' i],[autocomplete*=password],[autocomplete*=cc-],[autocomplete*=one-time]";

/** The page's controls, under names that a reload keeps. */
function namedControls(): [string, Control][] {
  const counts = new Map<string, number>();
  return [...document.querySelectorAll<Control>(CONTROLS)]
    .filter((control) => !control.matches(`${SECRET},[type=file],[type=hidden]`))
    .map((control) => {
      let root: Element | null = control;
      while (root && !markersOf(root)) root = root.parentElement;
      const instance = root && markersOf(root)?.at(-1)?.slice(0, STABLE_ID_LENGTH);
      const name = [instance, control.type, control.name, isCheckable(control) && control.value].join();
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return [`${name}${counts.get(name)}`, control];
    });
}

const storageName = (): string => `drafts:${location.pathname}${location.search}`;

/** Adds to what an earlier reload kept and this page had no place for. */
function save(saved: Saved): void {
  saved.at = Date.now();
  for (const [name, control] of namedControls()) {
    if (groupOf(control).some(isEdited)) saved.drafts[name] = controlValue(control);
    const { selectionStart, selectionEnd } = control as HTMLInputElement;
    if (control === document.activeElement) saved.focus = [name, selectionStart, selectionEnd];
  }
  // A bound password is client state too.
  const secrets = [...document.querySelectorAll<Control>(SECRET)].map(({ value }) => value).filter(Boolean);
  for (const { id, client, meta } of instances.values()) {
    const entries = Object.entries(client).filter(
      ([key, value]) => !/passw/i.test(key) && !secrets.includes(value as string),
    );
    if (meta.client) saved.client[id.slice(0, STABLE_ID_LENGTH)] = Object.fromEntries(entries);
  }
  store(storageName(), saved);
}

/** Reloads a page that the server no longer accepts, and puts back what the user had typed. */
export function startReloading(): () => void {
  const name = storageName();
  const found = load<Saved>(name);
  const kept: Saved = found && Date.now() - found.at < KEEP_MS ? found : { at: 0, drafts: {}, client: {} };
  const { drafts, client } = kept;
  // What is used is forgotten. The rest waits, since this may be a sign-in page at the same address.
  const remember = (): unknown =>
    store(name, Object.keys({ ...drafts, ...client }).length ? kept : undefined);

  arrived.on((instance) => {
    const id = instance.id.slice(0, STABLE_ID_LENGTH);
    if (client[id]) restore(instance, { client: client[id] });
    delete client[id];
  });
  const restoreDrafts = (): void => {
    if (!Object.keys(drafts).length) return;
    for (const [key, control] of namedControls()) {
      if (drafts[key] === undefined) continue;
      setValue(control, drafts[key]);
      delete drafts[key];
      const [focused, start, end] = kept.focus ?? [];
      if (key !== focused || typingIn()) continue;
      control.focus();
      if (start != null) (control as HTMLInputElement).setSelectionRange(start, end as number);
    }
  };
  patching.on((starting) => starting || restoreDrafts());
  // Saved on the way out, so that typing in the meantime, or a reload of the app's own, is covered.
  addEventListener("pagehide", () => (isOutdated() ? save(kept) : remember()));

  let worked = false;
  statusChanged.on((status) => {
    worked ||= status === "connected";
    // The last reload did help, and this is a restart of its own, as after each save in development.
    if (worked && status === "offline") store("reloads");
    if (status !== OUTDATED) return;
    if (!fire(undefined, "live:outdated", undefined, true)) return;
    const [lastAt, earlier] = load<[number, number]>("reloads") ?? [0, 0];
    const count = Date.now() - lastAt < LOOP_MS ? earlier : 0;
    const wait = count && Math.min(1000 * 2 ** count, 5 * 60_000);
    store("reloads", [Date.now() + wait, count + 1]);
    // With no storage to count in, only the page's age can keep it from looping.
    setTimeout(() => location.reload(), load("reloads") ? wait : LOOP_MS / 4 - performance.now());
  });
  return restoreDrafts;
}
