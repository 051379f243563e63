import { script } from "hono-live";
import { mergeProps, one, slots, styles, uid } from "hono-live/ui";
import { type ComponentProps, cloneElement, type JSX } from "preact";
import { z } from "zod";
import { Button, type ButtonProps } from "./button.tsx";

const menu = styles({
  base: [
    "inset-auto my-1.5 max-h-[80dvh] min-w-48 rounded-xl border bg-raised p-1.5 text-ink shadow-lg",
    "[position-try-fallbacks:flip-block,flip-inline,flip-block_flip-inline]",
    "motion-safe:duration-100 motion-safe:transition starting:-translate-y-1 starting:opacity-0",
  ],
  variants: {
    align: {
      start: "[position-area:block-end_span-inline-end]",
      end: "[position-area:block-end_span-inline-start]",
    },
  },
});

const item = styles({
  base: [
    "flex h-9 w-full cursor-pointer items-center gap-2.5 rounded-md px-2.5 text-sm font-normal whitespace-nowrap",
    "hover:bg-ink/6 focus-visible:bg-ink/6 focus-visible:-outline-offset-2",
    "disabled:pointer-events-none disabled:opacity-50",
  ],
  variants: { danger: { true: "text-danger hover:bg-danger/10", false: "[&>svg]:text-muted" } },
});

const options = z.object({ align: z.enum(["start", "end"]).default("start") });

/** A popover, so the browser closes it on an outside click or Escape, and nothing can clip it. */
export function Dropdown({
  align,
  children,
  ...rest
}: ComponentProps<"div"> & z.input<typeof options>): JSX.Element {
  const { trigger, content } = slots(children, { trigger: one(DropdownTrigger) });
  const id = uid();
  return (
    <div {...mergeProps({ class: "inline-flex" }, rest)}>
      {trigger && cloneElement(trigger, { id: `${id}-trigger`, popovertarget: id })}
      <div id={id} popover="auto" role="menu" aria-labelledby={`${id}-trigger`} class={menu({ align })}>
        {content}
      </div>
    </div>
  );
}
Dropdown.propsSchema = options;
Dropdown.script = script(new URL("./dropdown.client.js", import.meta.url));

export function DropdownTrigger(props: ButtonProps): JSX.Element {
  return <Button aria-haspopup="menu" {...props} />;
}

type ItemProps = ComponentProps<"button"> & { href?: string; danger?: boolean };

export function DropdownItem({ href, danger, ...rest }: ItemProps): JSX.Element {
  const props = mergeProps({ role: "menuitem", class: item({ danger }) }, rest);
  if (href !== undefined && !rest.disabled) return <a {...(props as object)} href={href} />;
  return <button type="button" {...props} />;
}

export function DropdownDivider(): JSX.Element {
  return <hr class="-mx-1.5 my-1.5" />;
}
