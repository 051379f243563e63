// Over HTTP/1.1 a browser has six connections to a host, for all its windows and frames. Six streams would
// leave none for a request, so four pages have a seat each, and any others take turns on a fifth.

const SEATS = 4;
const TURN = "hono-live:turn";

/** Long enough for a page to be told what it missed. */
const TURN_MS = 1500;

/** Resolves to whether the lock is now held, which it is until `signal` aborts. */
function hold(name: string, options: LockOptions, signal: AbortSignal): Promise<boolean> {
  return new Promise((resolve) => {
    const granted = (lock: Lock | null): unknown => {
      resolve(!!lock);
      return lock && !signal.aborted && new Promise((release) => signal.addEventListener("abort", release));
    };
    // Where locks are forbidden, as in a sandboxed frame, the page goes ahead without one.
    navigator.locks.request(name, options, granted).catch(() => resolve(true));
  });
}

/** Waits until the page may open a stream. `wanted` is called now and then while another waits for its turn. */
export async function takeSeat(signal: AbortSignal, wanted: () => void): Promise<void> {
  if (!navigator.locks) return;
  const [load] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (/^h[23]/.test(load?.nextHopProtocol ?? "")) return;
  for (let seat = 0; seat < SEATS; seat++)
    if (await hold(`hono-live:${seat}`, { ifAvailable: true }, signal)) return;
  await hold(TURN, { signal }, signal);
  const check = async (): Promise<void> => {
    const { pending } = await navigator.locks.query();
    if (signal.aborted) return;
    if (pending?.some(({ name }) => name === TURN)) wanted();
    setTimeout(check, TURN_MS);
  };
  setTimeout(check, TURN_MS);
}
