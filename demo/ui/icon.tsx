import { mergeProps } from "hono-live/ui";
import type { ComponentProps, JSX } from "preact";

const CIRCLE = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z";

const paths = {
  board: "M4 4h6v16H4zM14 4h6v9h-6z",
  check: "m5 12.5 4.5 4.5L19 7.5",
  chevron: "m7 10 5 5 5-5",
  close: "m6.5 6.5 11 11m0-11-11 11",
  edit: "m4 20 1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5",
  error: `${CIRCLE}M9.5 9.5l5 5m0-5-5 5`,
  inbox: "M3 13 6 5h12l3 8v6H3zm0 0h5l1.5 3h5l1.5-3h5",
  info: `${CIRCLE}M12 11.5V16m0-8v.01`,
  left: "M19 12H5m6-6-6 6 6 6",
  more: "M5 11a1 1 0 1 0 .01 0M12 11a1 1 0 1 0 .01 0M19 11a1 1 0 1 0 .01 0",
  plus: "M12 5v14M5 12h14",
  right: "M5 12h14m-6-6 6 6-6 6",
  search: "M10.5 4a6.5 6.5 0 1 0 .01 0M15.5 15.5 20 20",
  success: `${CIRCLE}M8.5 12.3l2.5 2.5 4.5-5`,
  trash: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  user: "M12 4a4 4 0 1 0 .01 0M5 20c1-3.5 3.5-5 7-5s6 1.5 7 5",
  warning: "M12 4 21.5 20h-19zm0 6.5V14m0 3v.01",
};

export type IconName = keyof typeof paths;

/** Decoration only: the text or `aria-label` of what holds it carries the meaning. */
export function Icon({ name, ...rest }: ComponentProps<"svg"> & { name: IconName }): JSX.Element {
  return (
    <svg
      aria-hidden="true"
      viewBox="0 0 24 24"
      fill="none"
      stroke="currentColor"
      stroke-width="2"
      stroke-linecap="round"
      stroke-linejoin="round"
      {...mergeProps({ class: "size-4 shrink-0" }, rest)}
    >
      <path d={paths[name]} />
    </svg>
  );
}
