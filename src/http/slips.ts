import { ActionError } from "../errors.ts";
import type { Renderer } from "../render/renderer.ts";

// Warnings, in development, for mistakes that would otherwise fail with no word of why.

/** An action's result is ignored, so one that was meant as its answer reads as plain success. */
export function checkResult(renderer: Renderer, action: string, result: unknown): void {
  if (result instanceof ActionError) {
    renderer.warn(`${action} returned an ActionError, which is ignored. Throw it.`);
  } else if (result instanceof Response) {
    renderer.warn(
      `${action} returned a Response, which is ignored. To navigate, call the redirect() that the action is given.`,
    );
  }
}
