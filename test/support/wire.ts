import type { Hono } from "hono";
import { onTestFinished } from "vitest";
import { idsOfToken, type StreamMessage } from "../../src/protocol.ts";

const MARKERS = /(?: data-live-id="|<!--live )([^"]*?)(?:"|-->)/g;

/** The HTML that an author wrote: ours, less the markers, and with an empty comment for an empty instance. */
export const bare = (html = "") =>
  html.replace(/ data-live-(?:id|on|key)="[^"]*"/g, "").replace(/<!--live .*?-->/g, "<!---->");

const mainOf = (html: string) => bare(/<main>(.*)<\/main>/s.exec(html)?.[1]);

/** The instances in some HTML, in order, each with the token that holds it. */
function instancesIn(html: string) {
  const markers = [...html.matchAll(MARKERS)].flatMap((match) => match[1].split(" "));
  const parts = markers.map((marker) => marker.split(","));
  const tokens = parts.map(([, token]) => token).filter((token) => token?.includes("."));
  return parts.map(([id]) => ({
    id,
    token: tokens.find((token) => idsOfToken(token).includes(id)) as string,
  }));
}

export type Handle = ReturnType<typeof instancesIn>[number];

export interface SenderOptions {
  viewer?: string;
  headers?: Record<string, string>;
  mount?: string;
}

/** Speaks the wire protocol with no client, so that a test can send what a client never would. */
export function sender(app: Hono, { viewer, headers, mount = "/_live" }: SenderOptions = {}) {
  const common = { ...(viewer && { cookie: `viewer=${viewer}` }), ...headers };
  const holding = (handles: Handle[]) => {
    const tokens = [...new Set(handles.map(({ token }) => token))];
    return { tokens, instances: handles.map(({ id, token }) => ({ id, token: tokens.indexOf(token) })) };
  };
  const post = async (route: string, body: unknown) =>
    app.request(`${mount}/${route}`, {
      method: "POST",
      headers: { "content-type": "application/json", ...common },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
  const json = async (route: string, body: unknown) => {
    const response = await post(route, body);
    const reply = await response.json().catch(() => ({}));
    const html: string | undefined = reply.fragments?.[0]?.html;
    return {
      ...reply,
      status: response.status,
      html: html && bare(html),
      instances: instancesIn(html ?? ""),
    };
  };
  return {
    post,
    holding,
    async load(path = "/") {
      const response = await app.request(path, { headers: common });
      const html = await response.text();
      return { status: response.status, html, main: mainOf(html), instances: instancesIn(html) };
    },
    render: (handle: Handle, extra = {}) =>
      json("fragments", { ...holding([handle]), render: [handle.id], ...extra }),
    act: (handle: Handle, action: string, extra = {}) =>
      json("action", { ...holding([handle]), render: [handle.id], action, offer: [0, handle.id], ...extra }),
    async listen(handles: Handle[]) {
      const response = await post("stream", holding(handles));
      return response.ok
        ? { status: 200, ...readStream(response) }
        : { status: response.status, ...(await response.json()) };
    },
  };
}

function readStream(response: Response) {
  const messages: StreamMessage[] = [];
  const reader = (response.body as ReadableStream).pipeThrough(new TextDecoderStream()).getReader();
  const close = () => reader.cancel().catch(() => {});
  onTestFinished(close);
  (async () => {
    let text = "";
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      const events = (text + next.value).split("\n\n");
      text = events.pop() ?? "";
      for (const event of events) messages.push(JSON.parse(/^data: ?(.*)$/m.exec(event)?.[1] ?? "{}"));
    }
  })();
  return { messages, close };
}
