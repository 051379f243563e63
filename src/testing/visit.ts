import { badOption } from "../errors.ts";
import { type App, Network } from "./network.ts";
import { openPage, type Page } from "./page.ts";
import { loadPeers } from "./peers.ts";

/** How the browser that `visit` opens behaves. */
export interface VisitOptions {
  /** Sent with every request. A `cookie` starts the browser's cookies, which the app can then change. */
  headers?: HeadersInit;
  /** Answers `.confirm(text)`. Every question is accepted, unless this is given. */
  confirm?: (question: string) => boolean;
}

/**
 * Opens a page of `app` in a browser of its own, with the real client and no socket. It resolves once the
 * page is connected.
 *
 * @example
 * const page = await visit(app, "/", { headers: { cookie: "session=abc" } });
 * await page.click(page.getByRole("button", { name: "Done" }));
 * await page.close();
 */
export async function visit(app: App, path: string, options: VisitOptions = {}): Promise<Page> {
  if (typeof app?.fetch !== "function")
    throw badOption("The first argument of visit(app, path)", "a Hono app");
  const peers = await loadPeers();
  const url = new URL(path, "http://localhost");
  const network = new Network(app, url.origin, options.headers);
  const { confirm = () => true } = options;
  return openPage({ peers, network, confirm, localStorage: new peers.dom.Storage() }, url);
}
