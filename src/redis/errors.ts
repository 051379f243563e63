import { LiveError } from "../errors.ts";

function reasonOf(cause: unknown): string {
  return cause instanceof Error ? cause.message || String((cause as { code?: string }).code) : String(cause);
}

/** The URL is left out, because it may hold a password. */
export function badRedisUrl(): LiveError {
  return new LiveError(
    "bad-redis-url",
    'redis(url) was given something that is not a Redis URL. Pass one such as "redis://localhost:6379", or "rediss://" for TLS.',
  );
}

export function redisDown(cause: unknown): LiveError {
  return new LiveError(
    "redis-down",
    `The connection to Redis is down: ${reasonOf(cause)}. Check Redis and its URL. The bus reconnects, and pages catch up, by themselves.`,
    undefined,
    { cause },
  );
}

export function notPublished(cause: unknown): LiveError {
  return new LiveError(
    "not-published",
    `A message for the other servers could not be handed to Redis: ${reasonOf(cause)}. It is not sent again; check that Redis is up.`,
    undefined,
    { cause },
  );
}
