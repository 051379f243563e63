import { inspect } from "node:util";
import { h, type VNode } from "preact";
import { LiveError } from "../errors.ts";

const components = new WeakMap<object, string>();

/** Notes the innermost live component that an error came through. */
export function blame(error: unknown, component: string): string {
  if (typeof error !== "object" || error === null) return component;
  if (!components.has(error)) components.set(error, component);
  return components.get(error) as string;
}

/** By its method, as Hono itself tells. */
export const isHttpException = (error: unknown): boolean =>
  typeof (error as { getResponse?: unknown } | null)?.getResponse === "function";

/** An author's slip, or an `HTTPException` meant for the route: no fallback may hide these. */
export const mustSurface = (error: unknown): boolean => error instanceof LiveError || isHttpException(error);

/** For development alone. */
export function describeFailure(error: unknown, where: string): string {
  return `${where} threw:\n${(error instanceof Error && error.stack) || inspect(error)}`;
}

export const failureBox = (error: unknown, component: string): VNode =>
  h("pre", { role: "alert", "data-live-failure": component }, describeFailure(error, component)) as VNode;
