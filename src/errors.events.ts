import { LiveError } from "./errors.ts";

export const refusedClientState = (component: string, key: string): LiveError =>
  new LiveError(
    "refused-client-state",
    `set() gave "${key}" a value that ${component}.clientState.${key} refuses, or that is not JSON. Check the value first, and throw an ActionError if it is the user's.`,
  );

export const nothingToRefresh = (): LiveError =>
  new LiveError(
    "nothing-to-refresh",
    "every() is used outside any live component, so there is nothing to re-render. Add the component that uses it to createLive({ components }).",
  );
