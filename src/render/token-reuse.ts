// Opening a token and sealing the next cost more than rendering a row. So an instance that re-renders
// often keeps its token while nothing in it would differ, and the server remembers what that token holds.
// The token's cursor falls behind, which is safe: at worst a reconnect renders the instance once more.
import { ID_LENGTH } from "../protocol.ts";
import type { Instance } from "./instance.ts";
import type { Audience } from "./pass.ts";
import type { Renderer } from "./renderer.ts";
import type { Opened } from "./snapshot.ts";
import { holdsSame, viewerText } from "./tokens.ts";

/** A token is given back for this long after it was sealed, or for a twentieth of its life if that is less. */
const REUSE_SECONDS = 10;

/** Bounds the memory, to a few times this many bytes. Tokens beyond it are opened as usual. */
const MOST_CHARACTERS = 4_000_000;

interface Entry {
  readonly path: string;
  readonly viewer: string | null;
  readonly snapshots: ReadonlyMap<string, Opened>;
}

interface Memory {
  readonly entries: Map<string, Entry>;
  characters: number;
}

const memories = new WeakMap<Renderer, Memory>();

function memoryOf(renderer: Renderer): Memory {
  let memory = memories.get(renderer);
  if (!memory) {
    memory = { entries: new Map(), characters: 0 };
    memories.set(renderer, memory);
    renderer.outside(() => setTimeout(() => memories.delete(renderer), REUSE_SECONDS * 1000).unref());
  }
  return memory;
}

function isYoung({ tokenSeconds }: Renderer, { expires }: Opened): boolean {
  // An expiry is rounded up to a second.
  const age = Date.now() / 1000 + tokenSeconds - expires;
  return age >= -1 && age < Math.min(REUSE_SECONDS, tokenSeconds / 20);
}

/** The token that the request gave for an instance that has now rendered alone, if it will still do. */
export function reusedToken(instance: Instance): string | undefined {
  const { renderer, audience, known } = instance.pass;
  const { soleToken: token, snapshot } = known.get(instance.id) ?? {};
  // A form's state is the one part of a snapshot that isn't text, so two requests must not share it.
  if (!token || !snapshot || snapshot.state?.forms) return undefined;
  if (!isYoung(renderer, snapshot) || !holdsSame(snapshot, instance)) return undefined;
  // Another process may have sealed it with a secret that is on its way out.
  if (!renderer.sealer.hasCurrentKey(token.slice(ID_LENGTH + 1))) return undefined;
  const memory = memoryOf(renderer);
  if (memory.characters < MOST_CHARACTERS && !memory.entries.has(token)) {
    const snapshots = new Map([[snapshot.id, snapshot]]);
    memory.entries.set(token, { path: audience.path, viewer: viewerText(audience.viewer?.id), snapshots });
    memory.characters += token.length;
  }
  return token;
}

/** What a reused token holds, under the same conditions as opening it: its mount, its viewer and its expiry. */
export function recallToken(
  renderer: Renderer,
  audience: Audience,
  token: string,
): Entry["snapshots"] | undefined {
  const entry = memories.get(renderer)?.entries.get(token);
  if (!entry || entry.path !== audience.path || entry.viewer !== viewerText(audience.viewer?.id))
    return undefined;
  for (const { expires } of entry.snapshots.values()) if (expires <= Date.now() / 1000) return undefined;
  return entry.snapshots;
}
