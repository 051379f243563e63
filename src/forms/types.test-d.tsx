// Checked by `npm run typecheck`: each marked line must fail to compile, and all others must pass.
import type { Context } from "hono";
import type { ComponentChildren } from "preact";
import { z } from "zod";
import { action } from "../component/action.ts";
import {
  createForm,
  type FormPartProps,
  form,
  type ParsedForm,
  parseForm,
  parts,
  weekdays,
} from "./index.ts";

const Order = z
  .object({
    title: z.string().transform((text) => text.length),
    price: z.coerce.number(),
    due: z.date().nullable(),
    cover: z.file().optional(),
    address: z.object({ city: z.string() }).optional(),
    tags: z.array(z.string()),
    items: z.array(z.object({ text: z.string(), notes: z.array(z.object({ by: z.string() })) })).default([]),
    pay: z.discriminatedUnion("by", [
      z.object({ by: z.literal("card"), number: z.string() }),
      z.object({ by: z.literal("cash") }),
    ]),
  })
  .refine(() => true);

export function Editor(): ComponentChildren {
  const row = { id: 1, title: "Tea", due: null, address: null, items: [{ id: 1, text: "One" }] };
  const f = form(Editor.actions.save.with({ price: 1 }), { values: row });
  // @ts-expect-error
  form(Editor.actions.save, { values: { titel: "Tea" } });
  // @ts-expect-error
  f.field("due.getTime");
  return (
    <f.Form validate="blur" class="stack" noValidate>
      <f.Field name="title" as="textarea" rows={3} placeholder="Title" hint="Short" />
      <f.Field name="price" as={f.Select} choices={weekdays()} />
      <f.Field name="address.city" />
      <f.Field name="pay.number" type="tel" autocomplete="cc-number" />
      <f.Input name="items.0.text" type="search" />
      <f.File name="cover" accept="image/*" />
      <f.Each name="items">
        {(item) => (
          <>
            <item.Field name="text" />
            <f.Field name={`${item.name}.text`} />
            <item.Each name="notes">{(note) => <note.Field name="by" />}</item.Each>
            {/* @ts-expect-error */}
            <item.Field name="title" />
            <item.Remove class="small" />
          </>
        )}
      </f.Each>
      <f.Each name="tags">{(tag) => <f.Field name={tag.name} />}</f.Each>
      {/* @ts-expect-error */}
      <f.Each name="title">{() => null}</f.Each>
      {/* @ts-expect-error */}
      <f.Field name="address.town" />
      {/* @ts-expect-error */}
      <f.Select name="nope" />
      {/* @ts-expect-error */}
      <f.Input />
      {/* @ts-expect-error */}
      <f.Field name="title" as="Money" />
      <f.Submit>Save</f.Submit>
      <f.Submit name="title" value="Draft" />
    </f.Form>
  );
}
Editor.actions = { save: action(Editor, Order, () => {}) };

const Money = ({ f, name, currency }: FormPartProps & { currency: string }): ComponentChildren => (
  <input {...f.field(name).attributes} value={f.field(name).value} title={currency} />
);

const ownForm = createForm({
  components: { Money, Input: (props: FormPartProps<"Input">) => <parts.Input class="input" {...props} /> },
});

export const inferred = createForm({
  components: { Label: (props) => <parts.Label class="label" {...props} /> },
});

export async function route(c: Context): Promise<ComponentChildren> {
  const result = await parseForm(c, Order);
  if (result.success) return result.data.title satisfies number;
  const { values, errors }: Partial<ParsedForm<unknown>> = result;
  const f = ownForm(Order, { url: "/", values, errors });
  const g = inferred(Order, { url: "/" });
  // @ts-expect-error
  ownForm(Order, {});
  return (
    <f.Form>
      <f.Money name="price" currency="€" />
      <f.Field name="price" as="Money" currency="€" />
      <f.Input name="price" />
      <g.Label name="price" />
      {/* @ts-expect-error */}
      <f.Money name="cost" currency="€" />
      {/* @ts-expect-error */}
      <f.Field name="price" as="Money" />
    </f.Form>
  );
}

const Tree = z.object({
  name: z.string(),
  get children() {
    return z.array(Tree);
  },
});
export const deep = (): string => form(Tree, { url: "/" }).field("children.0.children.1.name").id;
