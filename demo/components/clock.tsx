import { every } from "hono-live";
import type { JSX } from "preact";

export function Clock({ timeZone }: { timeZone: string }): JSX.Element {
  const now = new Date();
  return (
    <time datetime={now.toISOString()} class="text-sm text-muted tabular-nums" {...every(1000)}>
      {now.toLocaleTimeString("en", { timeZone, timeZoneName: "short" })}
    </time>
  );
}
