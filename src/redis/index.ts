import type { Bus } from "../changes/bus.ts";
import { badRedisUrl } from "../errors/database.ts";
import { RedisBus } from "./bus.ts";

/**
 * Carries broadcasts, disconnects and changes of subscription between servers, over Redis pub/sub.
 *
 * @example
 * const live = createLive({ source, bus: redis("redis://localhost:6379"), components, secret });
 */
export function redis(url: string): Bus {
  // ioredis would take a missing URL to mean this machine, and each server would then talk to itself.
  if (typeof url !== "string" || !/^rediss?:\/\/./.test(url) || !URL.canParse(url)) throw badRedisUrl();
  return new RedisBus(url);
}
