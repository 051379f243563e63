import type { Context } from "hono";
import { html, raw } from "hono/html";
import { notOffered, outdated } from "../errors.ts";
import { LIVE_FIELD, type UserError } from "../protocol.ts";
import { formKey, withForm } from "../render/form-context.ts";
import { type FormToken, knownFrom } from "../render/form-token.ts";
import { type Audience, committed, type Replay, tokensFor } from "../render/pass.ts";
import { shownReplays } from "../render/replay.ts";
import type { Opened } from "../render/snapshot.ts";
import { fragmentHtml } from "../render/stitch.ts";
import { instanceFrom, renderInstance } from "../render/tree.ts";
import { admitAction, refusalOf, spendAction } from "./admission.ts";
import { answerTo } from "./answer.ts";
import { type Mount, replays } from "./arrival.ts";
import { readFormData } from "./body.ts";
import { readInput, typedOnly, withError } from "./decode/index.ts";
import { perform, userErrors } from "./perform.ts";
import { runCalls } from "./plain-calls.ts";
import { sitePath } from "./redirect.ts";
import { type Server, viewerOf } from "./server.ts";
import { stylesheetLinks } from "./stylesheets.ts";

/** A form that was posted with JavaScript off. */
export async function formRoute(server: Server, c: Context, mount: Mount): Promise<Response> {
  try {
    return await submit(server, c, mount);
  } catch (error) {
    const { status, message } = answerTo(server, error);
    return notice(c, status, html`<p>${message}</p><p>Go back to keep what you typed.</p>`);
  }
}

function notice(c: Context, status: number, body: unknown, head = ""): Response | Promise<Response> {
  const page = html`<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>The form was not saved</title>${raw(head)}</head><body><main>${body}</main></body></html>`;
  return c.html(page, status as 422, { "cache-control": "no-store" });
}

const alerts = (errors: readonly UserError[]): unknown[] =>
  errors.map(({ message }) => html`<p role="alert">${message}</p>`);

async function submit(server: Server, c: Context, mount: Mount): Promise<Response> {
  const { renderer } = server;
  const body = await readFormData(c, server.limits);
  const viewer = await viewerOf(server, c);
  const sealed = body.get(LIVE_FIELD);
  const tokens = tokensFor(renderer, { path: mount.path, viewer, search: "" });
  const opened = typeof sealed === "string" && tokens.open<FormToken>("form", sealed);
  if (!opened) throw outdated();
  const [expires, token] = opened;
  const known = knownFrom(token, expires);
  const snapshotOf = (id: string): Opened => known.get(id)?.snapshot as Opened;
  const snapshot = snapshotOf(token.target[0]);
  const audience = { path: mount.path, viewer, search: token.search, c };
  const url = new URL(snapshot.page.url + token.search);
  const back = html`<p><a href="${sitePath(url)}">Back to the page</a></p>`;

  const { instance, props, refuser } = await committed(renderer, audience, (pass) => {
    pass.known = known;
    const instance = instanceFrom(pass, snapshot);
    spendAction(server, instance);
    return admitAction(instance, token.action, token.shownBy && snapshotOf(token.shownBy[0]));
  });
  const spec = instance.definition.actions.get(token.action);
  if (!spec) throw notOffered();
  if (!props) {
    const { status, message } = refusalOf(refuser);
    return notice(c, status, html`<p>${message}</p>${back}`);
  }

  const fields = [...body].filter(([name]) => name !== LIVE_FIELD);
  const input = { fields, given: token.with, whole: true, scripted: false };
  const read = (): ReturnType<typeof readInput> => readInput(spec.schema, input, undefined);
  const performed = await perform(server, { instance, props, name: token.action, spec, c, read });
  const errors = userErrors(server, performed, `${instance.name}.actions.${token.action}`);
  if (!errors) {
    const { failure, redirect } = await runCalls(server, audience, known, instance, performed);
    if (!failure) return c.redirect(redirect ?? sitePath(url), 303);
    return notice(c, failure.status, html`${alerts(failure.errors)}${back}`);
  }

  const crashed = performed.status === 500;
  const found = performed.form ?? typedOnly(spec.schema, input);
  const form = crashed ? withError(found, errors[0]?.message ?? "") : found;
  // A form can be posted before the client has loaded. The page that answers is then live, and its patches
  // must show the same. Only the builder's forms say which of their fields are secret.
  const lasts = form.form !== undefined && token.writer === instance.path;
  const replay: Replay = {
    path: instance.path,
    state: lasts ? withForm(snapshot.state, formKey(token.form, form.form), form) : snapshot.state,
    client: instance.client,
    writer: token.writer,
    form: token.form,
    formState: form,
    fields,
    errors,
  };
  const page = await rerunRoute(c, mount, url, replay);
  if (page) {
    // Through the context, so that cookies which the action set are kept.
    for (const [name, value] of page.headers) c.header(name, value, { append: name === "set-cookie" });
    c.header("cache-control", "no-store");
    return c.body(await page.arrayBuffer(), performed.status);
  }
  const alone = await renderAlone(server, audience, snapshot, replay);
  const unshown = shownReplays.has(replay) ? [] : alerts(errors);
  return notice(c, performed.status, html`${unshown}${raw(alone.html)}${back}`, alone.links);
}

/** The whole page, from the GET route that first made it. */
async function rerunRoute(
  c: Context,
  { app }: Mount,
  url: URL,
  replay: Replay,
): Promise<Response | undefined> {
  if (!app) return undefined;
  const headers = new Headers(c.req.raw.headers);
  // The outer response is the one that gets compressed and cached.
  for (const name of [
    "content-type",
    "content-length",
    "transfer-encoding",
    "accept-encoding",
    "if-none-match",
  ]) {
    headers.delete(name);
  }
  const request = new Request(url, { headers });
  replays.set(request, replay);
  const response = await app.fetch(request, c.env);
  if (response.ok && shownReplays.has(replay)) return response;
  await response.body?.cancel();
  return undefined;
}

function renderAlone(
  server: Server,
  audience: Audience,
  snapshot: Opened,
  replay: Replay,
): Promise<{ html: string; links: string }> {
  return committed(server.renderer, audience, async (pass) => {
    pass.first = true;
    // Its props are as old as its token, and so is any row in them.
    pass.distrustsRows = true;
    pass.replay = replay;
    const instance = instanceFrom(pass, snapshot);
    await renderInstance(instance);
    return { html: fragmentHtml(instance), links: stylesheetLinks(audience.path, pass.css) };
  });
}
