import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { runSql } from "../../test/services/index.ts";

const POLL_MS = 20;
const NOTIFY = /perform pg_notify\('\w+', (.+)\);/;

/** The rows of transactions that the snapshot `$1` couldn't see, so a late commit is never passed over. */
const READ_SQL = `select pg_current_snapshot()::text as snapshot, array(
  select payload from outbox
  where xid >= pg_snapshot_xmax($1::pg_snapshot) or xid = any(array(select pg_snapshot_xip($1::pg_snapshot)))
) as payloads`;

/**
 * Gives `table` the insert trigger of `watched`, with a row in an outbox in place of the notification.
 * This shows the most that an outbox could gain: nothing prunes it, and nothing wakes its reader.
 */
export async function installOutbox(url: string, table: string, watched: string): Promise<void> {
  const [trigger] = await runSql(
    url,
    `select prosrc from pg_trigger join pg_proc p on p.oid = tgfoid
    where tgrelid = '${watched}'::regclass and tgname = 'hono_live_insert'`,
  );
  const body = String(trigger?.prosrc);
  if (!NOTIFY.test(body)) throw new Error(`Found no pg_notify in the insert trigger of ${watched}.`);
  await runSql(
    url,
    `create unlogged table outbox (xid xid8 default pg_current_xact_id(), payload text);
    create index on outbox (xid);
    create function to_outbox() returns trigger language plpgsql security definer set search_path = public
      as $body$${body.replace(NOTIFY, "insert into outbox (payload) values ($1);")}$body$;
    create trigger to_outbox after insert on ${table} referencing new table as new_rows execute function to_outbox()`,
  );
}

/** Polls the outbox, as a server would, while `write` makes `writes` commits. */
export async function whilePolling<T>(url: string, writes: number, write: () => Promise<T>): Promise<T> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    let [{ snapshot }] = (await client.query("select pg_current_snapshot()::text as snapshot")).rows;
    let writing = true;
    const poll = async (): Promise<void> => {
      let heard = 0;
      for (let last = false; !last; ) {
        await sleep(POLL_MS);
        last = !writing;
        const [read] = (await client.query(READ_SQL, [snapshot])).rows;
        snapshot = read.snapshot;
        heard += read.payloads.length;
      }
      if (heard !== writes) throw new Error(`Read ${heard} of ${writes} writes from the outbox.`);
    };
    const written = write().finally(() => {
      writing = false;
    });
    return (await Promise.all([written, poll()]))[0];
  } finally {
    await client.end();
  }
}
