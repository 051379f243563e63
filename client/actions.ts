import {
  type ActionReply,
  type ActionRequest,
  sameJson,
  type UserError,
  type Values,
} from "../src/protocol.ts";
import { loadStylesheets } from "./assets.ts";
import { showState } from "./bindings.ts";
import { Holdings } from "./holdings.ts";
import { clock, type Instance, instances, isActive, rootOf, unsettled } from "./instances.ts";
import { fire, reportErrors } from "./notify.ts";
import { applyFragments } from "./patch.ts";
import { CANCELLED, Failure, read, send } from "./requests.ts";
import { isElement } from "./shape.ts";
import { agree, needsRender, setState } from "./state.ts";
import { isOutdated, link, whileBusy } from "./status.ts";
import { upload } from "./upload.ts";

/** An action's own write makes its instance stale, and the reply will cover that. Past this, others' show meanwhile. */
const GRACE_MS = 300;

/** A redirect to a download leaves the page where it is. */
const LEAVING_MS = 3000;

export interface Job {
  request: Partial<ActionRequest>;
  /** Where the user acted. */
  element?: Element;
  /** The instance that showed the handler, and the token that it had then. */
  offer?: [Instance, string];
  /** The instance that keeps the form's errors. */
  writer?: Instance;
  files?: File[];
  optimistic?: Values;
  /** The user didn't ask for it, so isn't told that it could not be sent. */
  quiet?: boolean;
  /** The page shows the errors in the input itself. */
  showsErrors?: boolean;
  /** Runs once the reply is in the page, before the next action starts. */
  finished?(errors: UserError[] | undefined): void;
}

/** What is left to do once a reply is in the page. */
interface Outcome {
  errors: UserError[] | undefined;
  /** Settles when a redirect has taken the page away, or evidently won't. */
  leaving?: Promise<unknown>;
  announce?(): void;
}

/** The client state that an action is to be sent with. */
interface Turn {
  readonly instance: Instance;
  client: Values;
}

/**
 * An action that waits in a queue acts on the client state of its click, with what the actions ahead of
 * it set: Delete must not take the row that the user picked afterwards.
 */
const turns = new Set<Turn>();

/** Queues an action behind the instance's others. It is never retried. */
export function runAction(instance: Instance, job: Job): Promise<void> {
  const { optimistic } = job;
  // A reply has the newest state of the form's writer too, so it takes a turn in that queue as well.
  const targets = [...new Set([instance, job.writer ?? instance])];
  if (optimistic) {
    instance.optimistic.push(optimistic);
    showState(instance, Object.keys(optimistic));
  }
  const turn = { instance, client: instance.client };
  if (job.element && !job.quiet) turns.add(turn);
  const run = async (): Promise<void> => {
    const sent = (turns.delete(turn) ? turn : instance).client;
    let outcome: Outcome = { errors: [] };
    try {
      if (!isOutdated() && (isActive(instance) || !job.quiet))
        outcome = await exchange(instance, targets, job, sent);
    } catch (error) {
      if (!(error instanceof Failure)) console.error(error);
      const unseen = isOutdated() || job.quiet || (error as Failure).status === CANCELLED;
      const errors = [{ message: (error as Error).message }];
      if (!unseen) outcome.announce = () => reportErrors(nearest(instance, job.element), "action", errors);
    }
    if (optimistic) {
      instance.optimistic.splice(instance.optimistic.indexOf(optimistic), 1);
      showState(instance, Object.keys(optimistic));
    }
    const finish = (): void => job.finished?.(outcome.errors);
    // The lock outlasts a redirect, or a second click while the next page loads would act again.
    if (outcome.leaving) outcome.leaving.then(finish);
    else finish();
    outcome.announce?.();
  };
  const done = whileBusy(Promise.all(targets.map(({ queue }) => queue)).then(run));
  for (const target of targets) target.queue = done.catch(() => {});
  return done;
}

/** Where to fire an event: the action may have removed its own element, or its whole instance. */
function nearest(instance: Instance | undefined, element?: Element): Node | undefined {
  if (element?.isConnected || !instance) return element;
  const root = rootOf(instance);
  if (!root.isConnected) return nearest(instance.parent);
  return isElement(root) ? root : (root.parentNode as Node);
}

function leave(url: string): Promise<unknown> {
  return new Promise((resolve) => {
    for (const type of ["pagehide", "popstate"]) addEventListener(type, resolve, { once: true });
    setTimeout(resolve, LEAVING_MS);
    location.assign(url);
  });
}

async function exchange(instance: Instance, targets: Instance[], job: Job, sent: Values): Promise<Outcome> {
  const holdings = new Holdings();
  for (const target of targets) holdings.addTarget(target);
  const request = { ...job.request, cursor: link.cursor, render: targets.map(({ id }) => id) };
  if (job.offer) {
    const [offerer, token] = job.offer;
    request.offer = [holdings.token(token), offerer.id];
    for (let below: Instance | undefined = offerer; below && below !== instance; below = below.parent) {
      request.via = [...(request.via ?? []), holdings.add(below).id];
    }
  }
  if (sent !== instance.client) {
    holdings.add(instance).client = sent;
    const changed = Object.keys(instance.client).filter((key) => !sameJson(sent[key], instance.client[key]));
    // Its reply will show state that the page has left behind.
    if (needsRender(instance, changed)) instance.clientAt = clock();
  }
  const body = { ...holdings.body(), ...request, once: crypto.getRandomValues(new Uint32Array(4)).join() };
  instance.restUntil = performance.now() + GRACE_MS;
  let reply: ActionReply;
  let status: number;
  try {
    const { files, element } = job;
    const response = await (files?.length
      ? upload(body, files, element?.closest("form") ?? (element as Element))
      : send("action", body));
    status = response.status;
    reply = await read<ActionReply>(response);
    await loadStylesheets(reply.css);
  } finally {
    instance.restUntil = 0;
    unsettled.emit(instance);
  }

  // What the user changed after sending outranks the reply.
  const setFor = ({ client }: Turn | Instance): Values =>
    Object.fromEntries(Object.entries(reply.set ?? {}).filter(([key]) => agree(instance, key, sent, client)));
  for (const turn of turns) if (turn.instance === instance) turn.client = { ...turn.client, ...setFor(turn) };
  setState(instance, setFor(instance), { rendered: true });
  applyFragments(reply.fragments, { cursor: reply.cursor, holdings, acted: true });
  const { calls = [], events = [], redirect, errors } = reply;
  const called = calls.map(([id, sealed]) => {
    const parent = instances.get(id);
    return parent && runAction(parent, { request: { sealed } });
  });
  // A reply that was overtaken is made up for by a fetch, and what follows the patch waits for that.
  const behind = targets.filter(
    (target) => isActive(target) && target.staleAt && !target.staleCursor && !target.failures,
  );
  if (!redirect)
    await Promise.all(behind.map((target) => new Promise<void>((resolve) => target.waiting.push(resolve))));

  // A timer that keeps failing would repeat its message for ever, so only an `ActionError` is shown for one.
  const shown = status === 422 ? !job.showsErrors : !(job.quiet && job.element);
  return {
    errors,
    leaving: redirect ? Promise.all(called).then(() => leave(redirect)) : undefined,
    announce() {
      for (const [name, detail] of events) fire(nearest(instance), name, detail);
      if (errors) reportErrors(nearest(instance, job.element), "action", errors, !shown);
    },
  };
}
