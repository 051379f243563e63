import { messageParser } from "./event-stream.ts";
import { instances, left, unsettled } from "./instances.ts";
import { handleMessage } from "./messages.ts";
import { abandonRequests, CANCELLED, Failure, read, send } from "./requests.ts";
import { takeSeat } from "./seats.ts";
import { backoff, isOutdated, link, setStatus, statusChanged, whileBusy } from "./status.ts";
import { Subscriptions } from "./subscriptions.ts";

const GREETING_MS = 5000;
const CHECK_MS = 1000;

/** What a request still gets once the stream is found dead: it may be on a connection that is not. */
const GRACE_MS = 10_000;

/** A stream that lasts this long was sound, so the next failure starts with a short wait. */
const SOUND_MS = 3000;

let open: { controller: AbortController; path: string } | undefined;
let retry: ReturnType<typeof setTimeout> | undefined;
let failures = 0;
let away = false;

function close(): void {
  open?.controller.abort();
  open = undefined;
  Subscriptions.current = undefined;
  clearTimeout(retry);
  retry = undefined;
}

/** Holds a stream exactly while the page is visible and has instances. */
function reconcile(): void {
  if (isOutdated() || away || document.hidden || !instances.size) {
    close();
    setStatus(instances.size ? "connecting" : "connected");
  } else if (open ? open.path !== link.path : !retry) {
    connect();
  }
}

async function connect(): Promise<void> {
  close();
  if (link.status !== "offline") setStatus("connecting");
  const controller = new AbortController();
  open = { controller, path: link.path };
  let greetedAt = 0;
  await takeSeat(controller.signal, () => {
    if (greetedAt && Date.now() - greetedAt > CHECK_MS && Subscriptions.current?.settled) reconnect();
  });
  if (controller.signal.aborted) return;
  let heardAt = Date.now();
  let patience = 6 * GREETING_MS;
  let status: "connecting" | "offline" = "connecting";
  let overdue = 0;
  const subscriptions = new Subscriptions(() => {
    // A new stream is sure to help if one request holds the whole page, so this is no failure.
    if (whole) failures = 0;
    controller.abort();
  });
  const request = subscriptions.take();
  const whole = subscriptions.settled;
  // By the wall clock, so that a machine that slept notices as soon as it wakes. It takes two checks,
  // since a page that a dialog has held up has not yet read what arrived meanwhile.
  const watchdog = setInterval(() => {
    overdue = Date.now() - heardAt > patience ? overdue + 1 : 0;
    if (overdue < 2) return;
    if (subscriptions.stream) abandonRequests(GRACE_MS);
    status = "offline";
    controller.abort();
  }, CHECK_MS);
  const greeting = setTimeout(() => {
    console.warn(
      "hono-live: the stream has not said hello. A proxy may be buffering it: turn buffering off for",
      `${link.path}/stream`,
    );
  }, GREETING_MS);

  const parse = messageParser((message) => {
    if (controller.signal.aborted) return;
    if (message.type === "hello") {
      clearTimeout(greeting);
      greetedAt = Date.now();
      patience = 2.5 * message.heartbeat;
      subscriptions.stream = message.stream;
      subscriptions.flush();
      setStatus("connected");
    }
    whileBusy(handleMessage(message, subscriptions));
  });
  try {
    const response = await send("stream", request, controller.signal);
    if (!response.ok) await read(response);
    const reader = (response.body as ReadableStream<Uint8Array>).getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      heardAt = Date.now();
      parse(next.value);
    }
  } catch (error) {
    if (!controller.signal.aborted) status = "offline";
    if (error instanceof Failure && error.refused && !isOutdated())
      console.error(`hono-live: ${error.message}`);
  }
  clearInterval(watchdog);
  clearTimeout(greeting);
  if (open?.controller !== controller) return;
  close();
  setStatus(status);
  if (greetedAt && Date.now() - greetedAt > SOUND_MS) failures = 0;
  retry = setTimeout(reconnect, backoff(failures++));
}

function reconnect(): void {
  close();
  reconcile();
}

export function startConnection(): void {
  let queued = false;
  const later = (): void => {
    if (queued) return;
    queued = true;
    queueMicrotask(() => {
      queued = false;
      reconcile();
    });
  };
  unsettled.on(later);
  left.on(later);
  statusChanged.on(() => isOutdated() && close());
  document.addEventListener("visibilitychange", reconcile);
  addEventListener("online", reconnect);
  // The stream may outlive the network by a minute. Opening another finds out at once.
  addEventListener("offline", reconnect);
  for (const type of ["pagehide", "pageshow"]) {
    addEventListener(type, (event) => {
      away = type === "pagehide";
      // After Back, a reply that came meanwhile is still applied, and nothing else stays pending.
      if (!away && (event as PageTransitionEvent).persisted)
        abandonRequests(CHECK_MS, new Failure(CANCELLED));
      reconcile();
    });
  }
  reconcile();
}
