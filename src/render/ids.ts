import { createHash, randomInt } from "node:crypto";

// An instance's path is a hash of its parent's path and its own identity, so it is the same on every
// render: two 30-bit numbers, written as ten characters. Its id is the path with the second number XORed
// with the page's nonce, so it is unique among all the pages that a document may hold parts of, while its
// first half still finds the instance after a reload.

type Pair = [number, number];

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const CODES = Uint8Array.from(ALPHABET, (character) => character.charCodeAt(0));

const code = (bits: number): number => CODES[bits & 63] as number;

function write(a: number, b: number): string {
  // biome-ignore format: two rows of five
  return String.fromCharCode(
    code(a), code(a >> 6), code(a >> 12), code(a >> 18), code(a >> 24),
    code(b), code(b >> 6), code(b >> 12), code(b >> 18), code(b >> 24),
  );
}

function read(id: string): Pair {
  const pair: Pair = [0, 0];
  for (let at = 0; at < 10; at++) pair[at < 5 ? 0 : 1] |= ALPHABET.indexOf(id.charAt(at)) << (6 * (at % 5));
  return pair;
}

function hashFrom(seed: Pair, text: string, mask: number): string {
  let a = seed[0] ^ 0x2c1b3c6d;
  let b = seed[1] ^ 0x297a2d39;
  for (let at = 0; at < text.length; at++) {
    a = Math.imul(a ^ text.charCodeAt(at), 0x9e3779b1);
    a ^= a >>> 15;
    b = Math.imul(b + a, 0x85ebca77);
    b ^= b >>> 13;
  }
  a = Math.imul(a ^ b, 0xc2b2ae3d);
  a ^= a >>> 16;
  b = Math.imul(b ^ (a >>> 3), 0x27d4eb2f);
  b ^= b >>> 15;
  return write(a, b ^ mask);
}

const ZERO: Pair = [0, 0];

/** Not cryptographic: it tells things apart, and hides nothing that can be guessed. */
export const hash = (text: string): string => hashFrom(ZERO, text, 0);

/** For where a viewer must not be able to make two texts pass for one. */
export const fingerprint = (text: string, length = 12): string =>
  createHash("sha256").update(text).digest("base64url").slice(0, length);

export const newNonce = (): string => write(randomInt(2 ** 30), randomInt(2 ** 30));

/** Turns an id into its path, and a path into its id. */
export function withNonce(text: string, nonce: string): string {
  const [a, b] = read(text);
  return write(a, b ^ read(nonce)[1]);
}

/** Gives ids to the children of one instance, in the order in which they appear. */
export function childIds(
  parentId: string,
  nonce: string,
): (name: string, rows: readonly (string | null)[], key?: string) => string {
  const mask = read(nonce)[1];
  const path = withNonce(parentId, nonce);
  const taken = new Map<string, number>();
  let lastName: string | undefined;
  let seed = ZERO;
  return (name, rows, key) => {
    if (name !== lastName) seed = read(hash(path + name));
    lastName = name;
    const onlyRow = rows.length === 1 && key === undefined ? rows[0] : null;
    const identity = onlyRow ?? `\0${JSON.stringify([rows, key])}`;
    const id = hashFrom(seed, identity, mask);
    const earlier = taken.get(id) ?? 0;
    taken.set(id, earlier + 1);
    return earlier ? hashFrom(seed, `\0${earlier}:${identity}`, mask) : id;
  };
}
