import { AsyncLocalStorage } from "node:async_hooks";
import type { Dependency } from "./change.ts";

/** Whatever is running and wants to know what it reads: a render, an `authorize`, a cached function. */
export interface Reader {
  depend(dependency: Dependency): void;
  /** A read saw the rows of someone's open transaction, so what was made from it must be thrown away. */
  sawUncommitted(): void;
}

/** The library's only async storage: on Node 20 each one taxes every promise in the process. */
export const readers: AsyncLocalStorage<Reader | undefined> = new AsyncLocalStorage();
