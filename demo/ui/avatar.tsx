import { mergeProps, one, slots, styles } from "hono-live/ui";
import type { ComponentProps, JSX } from "preact";
import { z } from "zod";
import { Icon, type IconName } from "./icon.tsx";

const avatar = styles({
  base: "inline-grid shrink-0 place-items-center overflow-hidden rounded-full align-middle font-semibold select-none",
  variants: { size: { sm: "size-6 text-[0.625rem]", md: "size-8 text-xs", lg: "size-12 text-base" } },
});

const colours = [
  "bg-indigo-200 text-indigo-900",
  "bg-emerald-200 text-emerald-900",
  "bg-amber-200 text-amber-900",
  "bg-rose-200 text-rose-900",
  "bg-sky-200 text-sky-900",
  "bg-fuchsia-200 text-fuchsia-900",
  "bg-teal-200 text-teal-900",
];

const options = z.object({ name: z.string(), size: z.enum(["sm", "md", "lg"]).default("md") });

/** Shows an `AvatarIcon` or an `AvatarImage`, or else the initials of `name`. */
export function Avatar({
  name,
  size,
  children,
  ...rest
}: ComponentProps<"span"> & z.input<typeof options>): JSX.Element {
  const { picture } = slots(children, { picture: one(AvatarIcon, AvatarImage) });
  return (
    <span
      role="img"
      aria-label={name}
      {...mergeProps({ class: avatar({ size, class: colourOf(name) }) }, rest)}
    >
      {picture ?? initials(name)}
    </span>
  );
}
Avatar.propsSchema = options;

export function AvatarIcon({ name = "user" }: { name?: IconName }): JSX.Element {
  return <Icon name={name} class="size-1/2" />;
}

export function AvatarImage({ src }: { src: string }): JSX.Element {
  return <img src={src} alt="" class="size-full object-cover" />;
}

function initials(name: string): string {
  const [first = "", ...others] = name.match(/(?<!\S)[\p{L}\p{N}]/gu) ?? [];
  return (first + (others.at(-1) ?? "")).toUpperCase();
}

function colourOf(name: string): string | undefined {
  const sum = [...name].reduce((total, letter) => total + letter.charCodeAt(0), 0);
  return colours[sum % colours.length];
}
