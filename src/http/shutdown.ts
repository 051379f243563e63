import type { Server } from "./server.ts";

/** Inside the ten seconds that Docker gives a process between asking it to stop and killing it. */
const DEADLINE_MS = 5000;

export async function shutDown(server: Server): Promise<void> {
  const { hub, relay, renderer, running } = server;
  server.closing = true;
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise((resolve) => {
    timer = setTimeout(resolve, DEADLINE_MS);
  });
  // Pages reconnect to another server meanwhile. Their `onDisconnect` callbacks join what is waited for.
  hub.endAll();
  await Promise.race([Promise.allSettled(running), deadline]);
  clearTimeout(timer);
  await Promise.all([relay.bus?.close(), renderer.source?.close()]);
}
