import { mergeProps, styles } from "hono-live/ui";
import type { ComponentProps, JSX } from "preact";
import { z } from "zod";

const badge = styles({
  base: "inline-flex h-5.5 items-center gap-1.5 rounded-full px-2 text-xs font-medium whitespace-nowrap inset-ring inset-ring-current/15",
  variants: {
    tone: {
      neutral: "bg-muted/10 text-muted",
      accent: "bg-accent/10 text-accent",
      success: "bg-success/10 text-success",
      warning: "bg-warning/10 text-warning",
      danger: "bg-danger/10 text-danger",
    },
    dot: { true: "before:size-1.5 before:rounded-full before:bg-current" },
  },
});

const options = z.object({
  tone: z.enum(["neutral", "accent", "success", "warning", "danger"]).default("neutral"),
  dot: z.boolean().default(false),
});

export function Badge({ tone, dot, ...rest }: ComponentProps<"span"> & z.input<typeof options>): JSX.Element {
  return <span {...mergeProps({ class: badge({ tone, dot }) }, rest)} />;
}
Badge.propsSchema = options;
