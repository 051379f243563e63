import { createCipheriv, createDecipheriv, createHmac, randomBytes, randomFillSync } from "node:crypto";
import { Recent } from "../recent.ts";

const SALT_BYTES = 6;
const IV_BYTES = 12;
const TAG_BYTES = 16;
const HEAD_BYTES = SALT_BYTES + IV_BYTES;

/** AES-GCM with random IVs is safe for 2^32 messages a key, which a busy site would reach. */
const SEALS_PER_KEY = 2 ** 28;

const derive = (secret: string, purpose: string, data: string | Buffer): Buffer =>
  createHmac("sha256", secret).update(`hono-live ${purpose}\0`).update(data).digest();

/** Encrypts and authenticates text. The first secret seals, and any of them opens. */
export class Sealer {
  readonly #secrets: readonly [string, ...string[]];
  readonly #keys = new Recent<Buffer>(1000);
  readonly #ivs = Buffer.alloc(IV_BYTES * 256);
  #ivsUsed = this.#ivs.length;
  #salt = Buffer.alloc(0);
  #saltText: string | undefined;
  #key: Buffer = Buffer.alloc(0);
  #sealsLeft = 0;

  constructor(secrets: readonly [string, ...string[]]) {
    this.#secrets = secrets;
  }

  /** `binding` is not in the result, but must be given again to open it. */
  seal(text: string, binding: string): string {
    if (this.#sealsLeft-- <= 0) {
      this.#salt = randomBytes(SALT_BYTES);
      this.#saltText = this.#salt.toString("base64url");
      this.#key = derive(this.#secrets[0], "seal", this.#salt);
      this.#sealsLeft = SEALS_PER_KEY;
    }
    const iv = this.#nextIv();
    const cipher = createCipheriv("aes-256-gcm", this.#key, iv).setAAD(Buffer.from(binding));
    const parts = [this.#salt, iv, cipher.update(text, "utf8"), cipher.final(), cipher.getAuthTag()];
    return Buffer.concat(parts).toString("base64url");
  }

  open(sealed: string, binding: string): string | undefined {
    const bytes = Buffer.from(sealed, "base64url");
    // Decoding skips stray characters and spare bits, which would let a changed token pass.
    if (bytes.length < HEAD_BYTES + TAG_BYTES || bytes.toString("base64url") !== sealed) return undefined;
    const saltText = sealed.slice(0, (SALT_BYTES / 3) * 4);
    const known = this.#keys.get(saltText);
    if (known) return decrypt(known, bytes, binding);
    for (const secret of this.#secrets) {
      const key = derive(secret, "seal", bytes.subarray(0, SALT_BYTES));
      const text = decrypt(key, bytes, binding);
      if (text === undefined) continue;
      this.#keys.set(saltText, key);
      return text;
    }
    return undefined;
  }

  /** Whether text that has been opened was sealed with the key that `seal` would use now. */
  hasCurrentKey(sealed: string): boolean {
    return this.#saltText !== undefined && sealed.startsWith(this.#saltText);
  }

  /** A short name for `text` that says nothing about it. */
  name(text: string): string {
    return derive(this.#secrets[0], "name", text).toString("base64url", 0, 12);
  }

  #nextIv(): Buffer {
    if (this.#ivsUsed === this.#ivs.length) {
      randomFillSync(this.#ivs);
      this.#ivsUsed = 0;
    }
    this.#ivsUsed += IV_BYTES;
    return this.#ivs.subarray(this.#ivsUsed - IV_BYTES, this.#ivsUsed);
  }
}

function decrypt(key: Buffer, bytes: Buffer, binding: string): string | undefined {
  const decipher = createDecipheriv("aes-256-gcm", key, bytes.subarray(SALT_BYTES, HEAD_BYTES), {
    authTagLength: TAG_BYTES,
  });
  decipher.setAAD(Buffer.from(binding)).setAuthTag(bytes.subarray(-TAG_BYTES));
  const text = decipher.update(bytes.subarray(HEAD_BYTES, -TAG_BYTES));
  try {
    decipher.final();
  } catch {
    return undefined;
  }
  return text.toString("utf8");
}
