// Most components are synchronous, and a promise for each would cost more than rendering it.

export type MaybePromise<T> = T | Promise<T>;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

/** Starts a lazy thenable, such as a Drizzle builder, now: in this async context, and only once. */
export function started<T>(value: T | PromiseLike<T>): MaybePromise<T> {
  if (value instanceof Promise || !isThenable(value)) return value as MaybePromise<T>;
  return new Promise((resolve, reject) => (value as PromiseLike<T>).then(resolve, reject));
}

export function andThen<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

export function allOf<T>(values: readonly MaybePromise<T>[]): MaybePromise<T[]> {
  return values.some((value) => value instanceof Promise) ? Promise.all(values) : (values as T[]);
}

/** Runs `work` for every item at once. It fails only after all have ended, so that none is left running. */
export function forAll<T>(items: readonly T[], work: (item: T) => MaybePromise<void>): MaybePromise<void> {
  let pending: Promise<void>[] | undefined;
  for (const item of items) {
    let result: MaybePromise<void>;
    try {
      result = work(item);
    } catch (error) {
      result = Promise.reject(error);
    }
    if (result instanceof Promise) {
      pending ??= [];
      pending.push(result);
    }
  }
  if (!pending) return;
  return Promise.allSettled(pending).then((results) => {
    for (const result of results) if (result.status === "rejected") throw result.reason;
  });
}
