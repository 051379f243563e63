import { LiveError } from "../errors.ts";
import type { ErrorReply } from "../protocol.ts";
import { describeFailure, isHttpException } from "../render/failure.ts";
import type { ErrorOrigin } from "../render/renderer.ts";
import type { Server } from "./server.ts";

const origins = new WeakMap<object, ErrorOrigin>();

/** Notes, for `onError`, where an error that will end its request came from. */
export function cameFrom(error: unknown, origin: ErrorOrigin): unknown {
  if (typeof error === "object" && error !== null) origins.set(error, origin);
  return error;
}

/** An error's own text never reaches the browser in production. */
export const failureMessage = ({ renderer }: Server, error: unknown, where: string): string =>
  renderer.development ? describeFailure(error, where) : "Something went wrong. Please try again.";

/** What to tell the browser of an error that ended its request. One that is not the request's fault is reported. */
export function answerTo(server: Server, error: unknown): ErrorReply & { status: number } {
  if (error instanceof LiveError && error.status)
    return { status: error.status, code: error.code, message: error.message };
  // An `HTTPException` from the app's `viewer` is the app's own answer.
  if (isHttpException(error)) throw error;
  const origin = origins.get(error as object) ?? { kind: "background" };
  server.renderer.report(error, origin);
  return {
    status: 500,
    code: "failed",
    message: failureMessage(server, error, origin.component ?? "The server"),
  };
}
