import type { Context } from "hono";
import { moment } from "../moment.ts";
import { type ActionReply, type ActionRequest, LIVE_FIELD } from "../protocol.ts";
import { formKey, formName, withForm } from "../render/form-context.ts";
import { type Audience, committed, type Known } from "../render/pass.ts";
import { instanceFrom } from "../render/tree.ts";
import { admitAction, refusalOf, spendAction } from "./admission.ts";
import { cameFrom } from "./answer.ts";
import { isMultipart, parseJson, readFormData, readJson } from "./body.ts";
import type { FormState } from "./decode/index.ts";
import { renderAll } from "./fragments.ts";
import { Holdings } from "./holdings.ts";
import { entitlement } from "./invocation.ts";
import { type Performed, perform, userErrors } from "./perform.ts";
import { actionRequest } from "./requests.ts";
import { jsonReply, type Server, viewerOf } from "./server.ts";

export async function actionRoute(server: Server, c: Context, path: string): Promise<Response> {
  const files = isMultipart(c) ? await readFormData(c, server.limits) : undefined;
  const request = actionRequest(files ? parseJson(files.get(LIVE_FIELD)) : await readJson(c, server.limits));
  if (request.once) server.repeats.claim(request.once);
  const audience = { path, viewer: await viewerOf(server, c), search: request.search ?? "", c };
  const holdings = new Holdings(server.renderer, audience, request);
  const { status, ...effects } = await act(server, audience, request, holdings, files);
  // A new pass, so that rows and `cached` results are read again.
  // A list's edits have no place here, and a bad one must not fail the request once the action has run.
  const wanted = { ...request, instances: [] };
  const rendered = await renderAll(server.renderer, audience, wanted, holdings, moment());
  return jsonReply(c, { ...rendered, ...effects } satisfies ActionReply, status);
}

/** Runs the action if the viewer may, and leaves the state that results in `holdings`. */
async function act(
  server: Server,
  audience: Audience & { c: Context },
  request: ActionRequest,
  holdings: Holdings,
  files: FormData | undefined,
): Promise<Performed["effects"] & { status: number }> {
  const [target, writer = target] = request.render as [string, string?];
  holdings.snapshot(writer);
  const { instance, entitled, props, refuser } = await committed(server.renderer, audience, async (pass) => {
    pass.known = holdings.known;
    const instance = instanceFrom(pass, holdings.snapshot(target));
    if (request.sealed === undefined) spendAction(server, instance);
    const entitled = await entitlement(instance, request, holdings, files).catch((error) => {
      throw cameFrom(error, { kind: "render", component: instance.name });
    });
    if (!entitled) return { instance, entitled, props: undefined, refuser: instance };
    if (request.sealed !== undefined && !entitled.received) spendAction(server, instance);
    // Receiving is a kind of reading, so a viewer who may not act still hears broadcasts.
    const name = entitled.received ? undefined : entitled.name;
    return { entitled, ...(await admitAction(instance, name, entitled.offeredBy)) };
  });
  if (!entitled || (!props && entitled.received)) return { status: 200 };
  if (!props) {
    const { status, message } = refusalOf(refuser);
    return { status, errors: [{ message }] };
  }

  const { name, spec } = entitled;
  const form = formKey(formName(instance.name, name, request.with), entitled.formId);
  const previous = holdings.known.get(writer)?.state?.forms?.[form] as FormState | undefined;
  const read = (): ReturnType<typeof entitled.read> => entitled.read(previous);
  const performed = await perform(server, {
    instance,
    props,
    name,
    spec,
    c: audience.c,
    event: request.event,
    read,
  });

  update(holdings, target, (known) => ({
    client: performed.effects.set ? { ...instance.client, ...performed.effects.set } : known.client,
    state: performed.state === undefined ? known.state : { ...known.state, values: performed.state },
  }));
  // A refinement that throws leaves no outcome, and the form must keep its rows.
  if (request.whole && (performed.form || performed.status === 200))
    update(holdings, writer, ({ state }) => ({ state: withForm(state, form, performed.form) }));
  const silent = entitled.received && !server.renderer.development;
  const errors = silent ? undefined : userErrors(server, performed, `${instance.name}.actions.${name}`);
  return { status: performed.status, ...performed.effects, errors };
}

function update(holdings: Holdings, id: string, change: (known: Known) => Partial<Known>): void {
  const known = holdings.known.get(id) as Known;
  holdings.known.set(id, { ...known, ...change(known) });
}
