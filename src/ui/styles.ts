import { type VariantProps as OptionsOf, type TV, tv } from "tailwind-variants";

/** The options that a function made by `styles` takes, for use as a component's props. */
export type VariantProps<Styles extends (...args: never[]) => unknown> = OptionsOf<Styles>;

/**
 * Maps a component's options to its classes, and resolves Tailwind conflicts.
 *
 * @example
 * const badge = styles({ base: "px-2", variants: { large: { true: "px-4" } } });
 * badge({ large: true }); // "px-4"
 */
export const styles: TV = tv;
