import { type TV, tv } from "tailwind-variants";

export type { VariantProps } from "tailwind-variants";

/**
 * Maps a component's options to its classes, and resolves Tailwind conflicts.
 *
 * @example
 * const badge = styles({ base: "px-2", variants: { large: { true: "px-4" } } });
 * badge({ large: true }); // "px-4"
 */
export const styles: TV = tv;
