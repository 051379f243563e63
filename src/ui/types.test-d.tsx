// Checked by tsc and never run.
import type { ComponentChildren, ComponentProps } from "preact";
import { expectTypeOf } from "vitest";
import { many, mergeProps, one, slots, stimulus, styles, type VariantProps } from "./index.ts";

declare const children: ComponentChildren;
declare function Header(props: { title: string }): null;
declare function Icon(props: { name: "star" }): null;
declare function Photo(props: { src: string }): Promise<null>;

const filled = slots(children, { header: one(Header), pictures: many(Icon, Photo) });
expectTypeOf(filled.header?.props.title).toEqualTypeOf<string | undefined>();
expectTypeOf(filled.pictures.map(({ props }) => ("src" in props ? props.src : props.name))).toEqualTypeOf<
  string[]
>();
// @ts-expect-error: not a declared slot
filled.footer;
// @ts-expect-error: the name is taken
slots(children, { content: one(Header) });
// @ts-expect-error: a slot needs a component
one();

const badge = styles({ variants: { tone: { good: "a", bad: "b" }, round: { true: "c" } } });
expectTypeOf<VariantProps<typeof badge>["tone"]>().toEqualTypeOf<"good" | "bad" | undefined>();
// @ts-expect-error: not one of the tones
badge({ tone: "ugly" });

declare const optional: { id?: string; size?: number };
declare const flag: boolean;
const merged = mergeProps({ id: 1, title: 2 }, optional, { title: "a" }, flag && { open: true });
expectTypeOf(merged.id).toEqualTypeOf<1 | string>();
expectTypeOf(merged.title).toEqualTypeOf<"a">();
expectTypeOf(merged.size).toEqualTypeOf<number | undefined>();
expectTypeOf(merged.open).toEqualTypeOf<true | undefined>();

declare const button: ComponentProps<"button">;
declare const link: ComponentProps<"a">;
declare const input: ComponentProps<"input">;
<button {...mergeProps({ type: "button", class: "a" }, stimulus("menu").action("open"), button)} />;
<a {...mergeProps({ class: "a" }, link)} />;
<input {...mergeProps({ class: "a" }, input)} />;
// @ts-expect-error: not a type of button
<button {...mergeProps({ type: "link" }, button)} />;
