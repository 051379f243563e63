import { Hono } from "hono";
import { expect, test } from "vitest";
import { z } from "zod";
import { createForm, type FormPartProps, parseForm, parts } from "./index.ts";
import { formOf, parse, textsOf } from "./render.fixture.tsx";

const fields = {
  name: z.string().min(3),
  password: z.string(),
  news: z.boolean().default(true),
  items: z.array(z.object({ qty: z.number() })),
};
const app = new Hono().all("/", async (c) => {
  const result = await parseForm(c, z.object(fields));
  last = result;
  return c.json(result);
});
let last: object;
const post = (body: string) => app.request("/", { method: "POST", body: new URLSearchParams(body) });

test("parseForm gives the data, from a body or a query string", async () => {
  const query = "name=Ada&password=x&items.0.qty=2";
  const data = { name: "Ada", password: "x", news: false, items: [{ qty: 2 }] };
  expect(await (await post(query)).json()).toMatchObject({ success: true, data });
  expect(await (await app.request(`/?${query}`)).json()).toMatchObject({ success: true, data });
});

test("parseForm's values and errors show the form as it was sent, also after a trip through JSON", async () => {
  const result = await (await post("name=A&password=secret&items.4.qty=many")).json();
  expect(JSON.stringify(result)).not.toContain("secret");
  const f = formOf(fields, result);
  const root = parse(
    <f.Form>
      <f.Errors />
      <f.Field name="name" label="Your name" />
      <f.Field name="news" />
      <f.Each name="items">{(row) => <row.Field name="qty" />}</f.Each>
    </f.Form>,
  );
  expect(root.querySelector("[autofocus]")).toMatchObject({ name: "name", value: "A" });
  expect(root.querySelector("[name=news]")).toMatchObject({ checked: false });
  expect(root.querySelector('[name="items.4.qty"]')).toMatchObject({ value: "many" });
  expect(textsOf(root, "a")).toEqual([
    "Your name: Use at least 3 characters",
    "Qty, row 1: Enter a number, such as 1234.5",
  ]);
  expect([...root.querySelectorAll("a")].map((a) => root.querySelector(a.hash)?.tagName)).toEqual([
    "INPUT",
    "INPUT",
  ]);
});

test("a request that isn't a form, or breaks a limit, is refused with the cause", async () => {
  const json = await app.request("/", {
    method: "POST",
    body: "{}",
    headers: { "content-type": "application/json" },
  });
  expect([json.status, await json.text()]).toEqual([400, expect.stringContaining("multipart/form-data")]);
  const index = await post("items.10000.qty=1");
  expect([index.status, await index.text()]).toEqual([400, expect.stringContaining("above 9999")]);
});

test("a message with no place of its own is shown at the end of the form, as text", () => {
  const f = formOf(fields, { errors: { "": "<b>Closed</b>", name: "Taken", news: "No" } });
  const root = parse(
    <f.Form>
      <f.Field name="name" />
    </f.Form>,
  );
  expect(textsOf(root, "p")).toEqual(["Taken", "<b>Closed</b>", "News: No"]);
});

test("labels, choices and messages are translated", async () => {
  const german: Record<string, string> = {
    "label.name": "Vorname",
    "label.items.qty": "Menge",
    "choice.size.small": "Klein",
    "error.minLength": "{label}: mindestens {min} Zeichen",
  };
  await post("name=A&password=");
  const f = formOf(
    { ...fields, size: z.enum(["small"]) },
    last,
    createForm({ translate: (key) => german[key] }),
  );
  expect(f.field("name").errors).toEqual(["Vorname: mindestens 3 Zeichen"]);
  expect(f.field("items.0.qty").label).toBe("Menge");
  expect(textsOf(parse(<f.Radios name="size" />), "label")).toEqual(["Klein"]);
});

test("a replaced part is used inside f.Field, and an added control by its name", () => {
  const own = createForm({
    components: {
      Label: (props: FormPartProps<"Label">) => <parts.Label class="label" {...props} />,
      Stars: ({ f, name }: FormPartProps) => <meter id={f.field(name).id} value={f.field(name).value} />,
    },
  });
  const f = own(z.object({ rating: z.number() }), { url: "/", id: "f", values: { rating: 4 } });
  const root = parse(<f.Field name="rating" as="Stars" />);
  expect(root.querySelector("label.label")?.getAttribute("for")).toBe("f-rating");
  expect(root.querySelector("meter#f-rating")?.getAttribute("value")).toBe("4");
});
