export { findPgBouncer, startPgBouncer } from "./pgbouncer.ts";
export { findPostgres, type PostgresService, runSql, startPostgres } from "./postgres.ts";
export { findRedis, startRedis } from "./redis.ts";
export { type Relay, startRelay } from "./relay.ts";
export { freePort, type Service } from "./server.ts";
