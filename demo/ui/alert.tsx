import { script } from "hono-live";
import { mergeProps, styles } from "hono-live/ui";
import type { ComponentProps, JSX } from "preact";
import { z } from "zod";
import { Button } from "./button.tsx";
import { Icon } from "./icon.tsx";

const alert = styles({
  base: "flex items-start gap-3 rounded-xl border border-current/25 bg-surface bg-linear-to-r from-current/8 to-current/4 px-4 py-3 text-sm",
  variants: {
    tone: { info: "text-accent", success: "text-success", warning: "text-warning", error: "text-danger" },
  },
});

const options = z.object({
  tone: z.enum(["info", "success", "warning", "error"]).default("info"),
  title: z.string().optional(),
  dismissible: z.boolean().default(false),
  /** Milliseconds. The clock stops while the pointer or the focus is on the alert. */
  dismissAfter: z.number().positive().optional(),
});

type Props = ComponentProps<"div"> & z.input<typeof options>;

/** Once dismissed, it returns when its text changes. To show the same text again, give it a new `key`. */
export function Alert({ tone, title, dismissible, dismissAfter, children, ...rest }: Props): JSX.Element {
  return (
    <div
      role={tone === "error" ? "alert" : "status"}
      data-dismiss-after={dismissAfter}
      {...mergeProps({ class: alert({ tone }) }, rest)}
    >
      <Icon name={tone ?? "info"} class="size-5" />
      <div class="min-w-0 flex-1 space-y-0.5 wrap-break-word text-ink">
        {title && <p class="font-semibold">{title}</p>}
        {children && <div class={title && "text-muted"}>{children}</div>}
      </div>
      {(dismissible || dismissAfter) && (
        <Button variant="ghost" size="sm" square aria-label="Dismiss" data-dismiss class="-my-1.5 -me-2">
          <Icon name="close" />
        </Button>
      )}
    </div>
  );
}
Alert.propsSchema = options;
Alert.script = script(new URL("./alert.client.js", import.meta.url));
