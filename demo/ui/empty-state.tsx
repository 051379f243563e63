import { mergeProps } from "hono-live/ui";
import type { ComponentProps, JSX } from "preact";
import { Icon, type IconName } from "./icon.tsx";

type Props = ComponentProps<"div"> & {
  title: string;
  description?: string;
  icon?: IconName;
  as?: "p" | "h1";
};

/** Its children are what the reader can do about it. */
export function EmptyState({
  title,
  description,
  icon = "inbox",
  as: Title = "p",
  children,
  ...rest
}: Props): JSX.Element {
  const base =
    "flex flex-col items-center rounded-xl border border-dashed border-edge/50 px-6 py-10 text-center";
  return (
    <div {...mergeProps({ class: base }, rest)}>
      <span class="mb-4 grid size-11 place-items-center rounded-xl bg-accent/10 text-accent">
        <Icon name={icon} class="size-5" />
      </span>
      <Title class="font-semibold tracking-tight">{title}</Title>
      {description && <p class="mt-1 max-w-xs text-sm text-balance text-muted">{description}</p>}
      {children && <div class="mt-5 flex flex-wrap justify-center gap-2">{children}</div>}
    </div>
  );
}
