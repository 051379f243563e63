import { LiveError } from "./errors.ts";

export const asyncPropsSchema = (component: string): LiveError =>
  new LiveError(
    "props-schema",
    `${component}.propsSchema has an async check or transform, but props are checked synchronously. Do that work in the component, which may be async.`,
  );
