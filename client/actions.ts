import {
  type ActionReply,
  type ActionRequest,
  sameJson,
  type UserError,
  type Values,
} from "../src/protocol.ts";
import { loadStylesheets } from "./assets.ts";
import { showState } from "./bindings.ts";
import { type Instance, instances, isActive, rootOf, unsettled } from "./instances.ts";
import { fire, reportErrors } from "./notify.ts";
import { applyFragments } from "./patch.ts";
import { Failure, read, send, Telling } from "./requests.ts";
import { setState } from "./state.ts";
import { isOutdated, link, whileBusy } from "./status.ts";
import { CANCELLED, upload } from "./upload.ts";

/** An action's own write makes its instance stale, and the reply will cover that. Past this, others' show meanwhile. */
const GRACE_MS = 300;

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

/** Queues an action behind the instance's others. It is sent once, and never again. */
export function runAction(instance: Instance, job: Job): Promise<void> {
  const { optimistic } = job;
  if (optimistic) {
    instance.optimistic.push(optimistic);
    showState(instance, Object.keys(optimistic));
  }
  const run = async (): Promise<void> => {
    let errors: UserError[] | undefined = [];
    let after: (() => void) | undefined;
    try {
      if (!isOutdated() && (isActive(instance) || !job.quiet))
        [errors, after] = await exchange(instance, job);
    } catch (error) {
      if (!(error instanceof Failure)) console.error(error);
      const unseen = isOutdated() || job.quiet || (error as Failure).status === CANCELLED;
      if (!unseen) after = () => reportErrors(job.element, "action", [{ message: (error as Error).message }]);
    }
    if (optimistic) {
      instance.optimistic.splice(instance.optimistic.indexOf(optimistic), 1);
      showState(instance, Object.keys(optimistic));
    }
    job.finished?.(errors);
    after?.();
  };
  const done = whileBusy((instance.queue ?? Promise.resolve()).then(run));
  instance.queue = done.catch(() => {});
  return done;
}

async function exchange(instance: Instance, job: Job): Promise<[UserError[] | undefined, () => void]> {
  const telling = new Telling();
  const targets = [...new Set([instance, job.writer ?? instance])];
  for (const target of targets) telling.addTarget(target);
  const request = { ...job.request, cursor: link.cursor, render: targets.map(({ id }) => id) };
  if (job.offer) {
    const [offerer, token] = job.offer;
    request.offer = [telling.token(token), offerer.id];
    for (let below: Instance | undefined = offerer; below && below !== instance; below = below.parent) {
      request.via = [...(request.via ?? []), telling.add(below).id];
    }
  }
  const body = { ...telling.body(), ...request };
  const sent = instance.client;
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
  const set = Object.entries(reply.set ?? {}).filter(([key]) => sameJson(sent[key], instance.client[key]));
  applyFragments(reply.fragments, { cursor: reply.cursor, telling, acted: true });
  setState(instance, Object.fromEntries(set), { rendered: true });
  if (reply.redirect) location.assign(reply.redirect);
  for (const [id, sealed] of reply.calls ?? []) {
    const parent = instances.get(id);
    if (parent) runAction(parent, { request: { sealed } });
  }
  // A reply that was overtaken is made up for by a fetch, and what follows the patch waits for that.
  const behind = targets.filter(
    (target) => isActive(target) && target.staleAt && !target.staleCursor && !target.failures,
  );
  if (!reply.redirect)
    await Promise.all(behind.map((target) => new Promise<void>((resolve) => target.waiting.push(resolve))));

  const after = (): void => {
    for (const [name, detail] of reply.events ?? []) fire(rootOf(instance), name, detail);
    if (reply.errors)
      reportErrors(
        job.element ?? rootOf(instance),
        "action",
        reply.errors,
        job.showsErrors && status === 422,
      );
  };
  return [reply.errors, after];
}
