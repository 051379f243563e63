import { mergeProps, one, slots, styles } from "hono-live/ui";
import type { ComponentProps, JSX } from "preact";
import { z } from "zod";

const card = styles({
  slots: { root: "rounded-xl border bg-surface shadow-xs", body: "text-sm" },
  variants: { padding: { none: {}, sm: { body: "p-3" }, md: { body: "p-5" } } },
});

const options = z.object({ padding: z.enum(["none", "sm", "md"]).default("md") });

export function Card({
  padding,
  children,
  ...rest
}: ComponentProps<"div"> & z.input<typeof options>): JSX.Element {
  const { header, footer, content } = slots(children, { header: one(CardHeader), footer: one(CardFooter) });
  const { root, body } = card({ padding });
  return (
    <div {...mergeProps({ class: root() }, rest)}>
      {header}
      {content.length > 0 && <div class={body()}>{content}</div>}
      {footer}
    </div>
  );
}
Card.propsSchema = options;

type HeaderProps = ComponentProps<"div"> & { title: string; description?: string; as?: "h1" | "h2" | "h3" };

/** Its children, such as a badge or a menu, sit at the end of the line. */
export function CardHeader({
  title,
  description,
  as: Heading = "h2",
  children,
  ...rest
}: HeaderProps): JSX.Element {
  return (
    <div {...mergeProps({ class: "flex items-center gap-3 px-5 py-4 not-last:border-b" }, rest)}>
      <div class="min-w-0 flex-1 wrap-break-word">
        <Heading class="font-semibold tracking-tight">{title}</Heading>
        {description && <p class="mt-0.5 text-sm text-muted">{description}</p>}
      </div>
      {children}
    </div>
  );
}

export function CardFooter(props: ComponentProps<"div">): JSX.Element {
  const base = "flex flex-wrap items-center justify-end gap-2 rounded-b-[inherit] bg-canvas/60 px-5 py-3";
  return <div {...mergeProps({ class: `${base} not-first:border-t` }, props)} />;
}
