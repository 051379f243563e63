import { mergeProps, styles } from "hono-live/ui";
import type { ComponentProps, JSX } from "preact";
import { z } from "zod";

const button = styles({
  base: [
    "inline-flex shrink-0 cursor-pointer items-center justify-center gap-1.5 rounded-lg",
    "font-medium whitespace-nowrap transition select-none",
    "disabled:pointer-events-none disabled:opacity-50 aria-busy:cursor-progress aria-busy:opacity-70",
  ],
  variants: {
    variant: {
      primary: "bg-primary text-white shadow-xs inset-shadow-2xs inset-shadow-white/20 hover:brightness-90",
      secondary: "border bg-raised text-ink shadow-xs hover:bg-sunken",
      ghost: "text-muted hover:bg-ink/6 hover:text-ink",
      danger:
        "bg-destructive text-white shadow-xs inset-shadow-2xs inset-shadow-white/20 hover:brightness-90",
    },
    size: { sm: "h-8 px-2.5 text-sm", md: "h-9 px-3.5 text-sm", lg: "h-11 px-5 text-base" },
    square: { true: "aspect-square px-0" },
  },
});

const options = z.object({
  variant: z.enum(["primary", "secondary", "ghost", "danger"]).default("secondary"),
  size: z.enum(["sm", "md", "lg"]).default("md"),
  /** For an icon alone. Give it an `aria-label`. */
  square: z.boolean().default(false),
  /** Makes it a link. */
  href: z.string().optional(),
});

export type ButtonProps = ComponentProps<"button"> & z.input<typeof options>;

export function Button({ variant, size, square, href, ...rest }: ButtonProps): JSX.Element {
  const props = mergeProps({ class: button({ variant, size, square }) }, rest);
  if (href !== undefined && !rest.disabled) return <a {...(props as object)} href={href} />;
  return <button type="button" {...props} />;
}
Button.propsSchema = options;
