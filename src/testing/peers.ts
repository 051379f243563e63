import { missingPeer } from "../errors/testing.ts";

export interface Peers {
  dom: typeof import("happy-dom");
  library: typeof import("@testing-library/dom");
}

export async function loadPeer<T>(name: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    // Node, Vite and bundlers each word it differently, but all quote the name.
    const { message } = error as Error;
    throw message.includes(`'${name}'`) || message.includes(`"${name}"`) ? missingPeer(name, error) : error;
  }
}

let peers: Promise<Peers> | undefined;

/** Not imported statically, so that an app without them is told what to install. */
export function loadPeers(): Promise<Peers> {
  peers ??= Promise.all([
    loadPeer("happy-dom", () => import("happy-dom")),
    loadPeer("@testing-library/dom", () => import("@testing-library/dom")),
  ]).then(([dom, library]) => ({ dom, library }));
  return peers;
}
