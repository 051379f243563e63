import fc from "fast-check";
import { action } from "hono-live";
import { expect, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../test/support/app.tsx";
import { type Form, form, type ParsedForm, parseForm } from "./index.ts";

const schema = z.object({
  title: z.string().min(1),
  password: z.string(),
  price: z.number().nullable(),
  at: z.date().optional(),
  day: z.iso.date().optional(),
  tags: z.array(z.enum(["on", "1"])),
  file: z.file().optional(),
  items: z.array(z.object({ id: z.int().optional(), title: z.string() })),
});

const fields = (f: Form) => (
  <f.Form>
    <f.Errors />
    {["title", "password", "price", "at", "tags", "file"].map((name) => (
      <f.Field name={name} />
    ))}
    <f.Field name="day" as="dateSelect" years={[2025, 2026]} />
    <f.Each name="items">{(row) => [<row.Field name="id" as="hidden" />, <row.Field name="title" />]}</f.Each>
  </f.Form>
);

const options = { locale: "de-DE", timeZone: "Europe/Berlin" };

function Editor() {
  return fields(form(Editor.actions.save, options) as unknown as Form);
}
Editor.actions = { save: action(Editor, schema, () => {}) };

const Ordinary = ({ values, errors }: ParsedForm<unknown>) =>
  fields(form(schema, { ...options, url: "/", values, errors }) as unknown as Form);

const known = [...Object.keys(schema.shape), "items.0.id", "items[7][title]", "day.year", "day.day"];
const name = fc
  .tuple(
    fc.constantFrom("", "", "", "", "", "_live.row.", "_live.was.", "_live.zone.", "_live.unread."),
    fc.oneof({ arbitrary: fc.constantFrom(...known, "__proto__"), weight: 5 }, fc.string({ unit: "binary" })),
    fc.constantFrom("", "", "", "", "[]", ".", ".0", ".10000", ".constructor"),
  )
  .map((parts) => parts.join(""));
const value = fc.oneof(
  fc.constantFrom("", "on", "1", "1,5", "2026-03-29T02:30", "9999-12-31T23:59Z", "0000-01-01", "<script>"),
  fc.string({ unit: "binary" }),
);

/** Bytes written over a body's, as a broken client or proxy might. */
const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 2 });

test.each(["/_live/form", "/ordinary"])(
  "any body posted to %s gets a page or a named refusal",
  async (path) => {
    const { app, live, errors } = createApp({ components: { Editor }, page: () => <Editor /> });
    app.post("/ordinary", async (c) => {
      const result = await parseForm(c, schema);
      return result.success ? c.redirect("/", 303) : live.render(c, <Ordinary {...result} />, 422);
    });
    const token = /name="_live" value="([^"]+)"/.exec(await (await app.request("/")).text())?.[1] ?? "";
    const statuses: number[] = [];

    const property = fc.asyncProperty(
      fc.array(fc.tuple(name, value)),
      fc.boolean(),
      damage,
      async (entries, multipart, damage) => {
        const sent = multipart ? new FormData() : new URLSearchParams();
        for (const [key, text] of [["_live", token], ["password", "hunter2"], ...entries] as const)
          sent.append(key, text);
        const encoded = new Response(sent);
        const body = new Uint8Array(await encoded.arrayBuffer());
        // Near the end, where it spares the token and the password.
        for (const [place, byte] of entries.length > 2 ? damage : [])
          body[body.length - 1 - (place % 8)] = byte;
        const headers = {
          "content-type": encoded.headers.get("content-type") ?? "",
          origin: "http://localhost",
        };
        const response = await app.request(path, { method: "POST", headers, body });
        statuses.push(response.status);
        expect([303, 400, 422]).toContain(response.status);
        expect(await response.text()).not.toMatch(/hunter2|<script>/);
        expect(errors).toEqual([]);
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 120 });
    expect(new Set(statuses)).toEqual(new Set([303, 400, 422]));
  },
);
