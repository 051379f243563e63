/** Timers, observers and scripts, by element and then by the attribute word that started each. */
const lifetimes = new Map<Element, Map<string, AbortController>>();

/** Starts what `wanted` names and is not yet running on the element, and stops the rest. */
export function keepAlive(element: Element, wanted: Map<string, (signal: AbortSignal) => void>): void {
  const running = lifetimes.get(element) ?? new Map<string, AbortController>();
  for (const [name, controller] of running) {
    if (wanted.has(name)) continue;
    controller.abort();
    running.delete(name);
  }
  for (const [name, start] of wanted) {
    if (running.has(name)) continue;
    const controller = new AbortController();
    running.set(name, controller);
    start(controller.signal);
  }
  if (running.size) lifetimes.set(element, running);
  else lifetimes.delete(element);
}

export function sweepLifetimes(): void {
  for (const element of lifetimes.keys()) if (!element.isConnected) keepAlive(element, new Map());
}
