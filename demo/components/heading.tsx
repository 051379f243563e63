import type { ComponentChildren, JSX } from "preact";

type Props = { title: string; description?: string; children?: ComponentChildren };

/** A page's title. Its children, such as buttons, sit at the end of the line. */
export function Heading({ title, description, children }: Props): JSX.Element {
  return (
    <div class="flex flex-wrap items-center gap-x-3 gap-y-2">
      <div class="min-w-48 flex-1 wrap-anywhere">
        <h1 class="text-xl font-semibold tracking-tight lg:text-2xl">{title}</h1>
        {description && <p class="text-sm text-muted">{description}</p>}
      </div>
      {children && <div class="flex items-center gap-2">{children}</div>}
    </div>
  );
}
