import { script } from "hono-live";
import { mergeProps, one, slots, styles, uid } from "hono-live/ui";
import { type ComponentProps, cloneElement, type JSX } from "preact";
import { z } from "zod";
import { Button, type ButtonProps } from "./button.tsx";
import { Icon } from "./icon.tsx";

const dialog = styles({
  base: [
    "m-auto max-h-[calc(100dvh-2rem)] w-[calc(100%-2rem)] flex-col rounded-2xl border bg-raised open:flex",
    "text-start font-normal whitespace-normal text-ink shadow-2xl backdrop:bg-black/50 backdrop:backdrop-blur-xs",
    "motion-safe:duration-150 motion-safe:transition starting:scale-95 starting:opacity-0",
  ],
  variants: { size: { sm: "max-w-sm", md: "max-w-lg", lg: "max-w-2xl" } },
});

const options = z.object({ size: z.enum(["sm", "md", "lg"]).default("md") });

type Props = Omit<ComponentProps<"dialog">, "onSubmit"> &
  z.input<typeof options> & {
    /** Makes the body and the footer a form. The action closes the dialog with `emit("dialog:close")`. */
    onSubmit?: ComponentProps<"form">["onSubmit"];
  };

/** The browser's own modal, which traps focus, closes on Escape and gives focus back. */
export function Dialog({ size, onSubmit, children, id = uid(), ...rest }: Props): JSX.Element {
  const { trigger, header, body, footer, content } = slots(children, {
    trigger: one(DialogTrigger),
    header: one(DialogHeader),
    body: one(DialogBody),
    footer: one(DialogFooter),
  });
  const titleId = header && `${id}-title`;
  const parts = (
    <>
      {body}
      {content}
      {footer}
    </>
  );
  return (
    <div class="contents">
      {trigger && cloneElement(trigger, { commandfor: id })}
      <dialog
        id={id}
        closedby="any"
        aria-labelledby={titleId}
        {...mergeProps({ class: dialog({ size }) }, rest)}
      >
        {header && cloneElement(header, { id: titleId })}
        {onSubmit ? (
          <form class="contents" onSubmit={onSubmit}>
            {parts}
          </form>
        ) : (
          parts
        )}
      </dialog>
    </div>
  );
}
Dialog.propsSchema = options;
Dialog.script = script(new URL("./dialog.client.js", import.meta.url));

/** Outside a `Dialog`, give it the dialog's `id` as `commandfor`. */
export function DialogTrigger(props: ButtonProps): JSX.Element {
  return <Button command="show-modal" aria-haspopup="dialog" {...props} />;
}

export function DialogHeader({
  description,
  ...rest
}: ComponentProps<"h2"> & { description?: string }): JSX.Element {
  return (
    <div class="flex items-start gap-4 px-6 pt-5 pb-4">
      <div class="min-w-0 flex-1 wrap-break-word">
        <h2 {...mergeProps({ class: "text-lg font-semibold tracking-tight" }, rest)} />
        {description && <p class="mt-1 text-sm text-muted">{description}</p>}
      </div>
      <DialogClose variant="ghost" size="sm" square aria-label="Close" class="-me-2">
        <Icon name="close" />
      </DialogClose>
    </div>
  );
}

export function DialogBody(props: ComponentProps<"div">): JSX.Element {
  return <div {...mergeProps({ class: "overflow-y-auto px-6 pt-1 pb-6 text-sm" }, props)} />;
}

export function DialogFooter(props: ComponentProps<"div">): JSX.Element {
  const base = "flex flex-wrap justify-end gap-2 border-t bg-canvas/60 px-6 py-4 max-sm:*:flex-1";
  return <div {...mergeProps({ class: base }, props)} />;
}

export function DialogClose(props: ButtonProps): JSX.Element {
  return <Button data-dialog-close {...props} />;
}
