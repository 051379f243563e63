/** Lets the modules that act on instances hear from those that keep them, with imports pointing one way. */
export function emitter<Args extends unknown[] = []>(): {
  on(listener: (...args: Args) => void): void;
  emit(...args: Args): void;
} {
  const listeners: ((...args: Args) => void)[] = [];
  return {
    on: (listener) => listeners.push(listener),
    emit(...args) {
      for (const listener of listeners) listener(...args);
    },
  };
}
