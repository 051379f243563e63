import { Hono } from "hono";
import { createLive, viewer } from "hono-live";
import { uid } from "hono-live/ui";
import { expect, onTestFinished, test } from "vitest";
import { z } from "zod";

async function render(jsx, components = {}) {
  const live = createLive({ components, secret: undefined, viewer: () => ({ id: "ada" }) });
  onTestFinished(() => live.close());
  const app = new Hono().use(live.middleware()).get("/", (c) => live.render(c, jsx));
  app.onError((error) => Promise.reject(error));
  return (await app.request("/")).text();
}

const options = z.object({ label: z.string(), tone: z.enum(["plain", "danger"]).default("plain") });

function tag(propsSchema) {
  const seen = [];
  function Tag(props) {
    seen.push(props);
    return <span>{props.children}</span>;
  }
  Tag.propsSchema = propsSchema;
  return { Tag, seen };
}

test.each(["plain", "live"])(
  "a %s component gets defaults, and undeclared props as they were",
  async (kind) => {
    const { Tag, seen } = tag(options);
    const jsx = (
      <Tag label="a" tone={undefined} class="wide" data-id={7}>
        text
      </Tag>
    );
    expect(await render(jsx, kind === "live" ? { Tag } : {})).toContain(">text</span>");
    expect(seen).toEqual([{ label: "a", tone: "plain", class: "wide", "data-id": 7, children: "text" }]);
    expect(jsx.props.tone).toBeUndefined();
  },
);

test.each(["plain", "live"])("a %s component's computed defaults see the render", async (kind) => {
  const schema = z.object({ id: z.string().default(() => uid()), by: z.string().default(() => viewer().id) });
  const { Tag, seen } = tag(schema.transform((props) => ({ ...props, title: `By ${props.by}` })));
  await render([<Tag />, <Tag by="bo" />], kind === "live" ? { Tag } : {});
  expect(seen.map(({ title }) => title)).toEqual(["By ada", "By bo"]);
  expect(new Set(seen.map(({ id }) => id)).size).toBe(2);
});

test("a schema extends another component's", async () => {
  const { Tag, seen } = tag(tag(options).Tag.propsSchema.extend({ count: z.number().default(0) }));
  await render(<Tag label="a" />);
  expect(seen).toEqual([{ label: "a", tone: "plain", count: 0 }]);
});

test("an async component's props are checked too", async () => {
  const Later = Object.assign(async ({ tone }) => <b>{await tone}</b>, { propsSchema: options });
  expect(await render(<Later label="a" />)).toBe("<b>plain</b>");
});

const kinds = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("a") }),
  z.object({ kind: z.literal("b") }),
]);

test.each([
  [options, { label: "a", tone: "loud" }, '"tone" must be one of "plain", "danger", not "loud".'],
  [options, { tone: null }, '"label" is required; "tone" must be one of "plain", "danger", not null.'],
  [options, { label: 1 }, '"label": Invalid input: expected string, received number.'],
  [options, { label: "", tone: "x".repeat(999) }, `not "${"x".repeat(60)}…".`],
  [z.object({ size: z.enum(["s", "m"]) }), {}, '"size" is required, and must be one of "s", "m".'],
  [z.object({ level: z.union([z.literal(1), z.literal(2)]) }), { level: "1" }, 'one of 1, 2, not "1".'],
  [z.object({ width: z.union([z.literal("auto"), z.number()]) }), { width: "x" }, '"width": Invalid input.'],
  [z.object({ items: z.array(options) }), { items: [{ label: "a" }, {}] }, '"items.1.label" is required.'],
  [kinds, { kind: "c" }, '"kind" must be one of "a", "b", not "c".'],
  [
    options.refine(() => false, "Give a label or an icon."),
    { label: "" },
    "refuses: Give a label or an icon.",
  ],
])("a bad value names the component, the prop and the choices (%#)", async (schema, props, message) => {
  const { Tag } = tag(schema);
  for (const components of [{}, { Tag }]) {
    const error = await render(<Tag {...props} />, components).catch((thrown) => thrown);
    expect(error.message).toMatch(/^Tag got props that its propsSchema refuses: /);
    expect(error.message.slice(-message.length)).toBe(message);
  }
});

test.each([
  [{ label: z.string() }, "Tag.propsSchema must be a Zod schema"],
  [options.refine(async () => true), "Tag.propsSchema has an async check"],
])("a schema that can't be used says why (%#)", async (schema, message) => {
  const { Tag } = tag(schema);
  await expect(render(<Tag label="a" />)).rejects.toThrow(message);
});
