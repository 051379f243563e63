import { describe, expect, test } from "vitest";
import { z } from "zod";
import { timeZones, weekdays } from "./index.ts";
import { attributesOf, formOf, parse, textsOf } from "./render.fixture.tsx";

function control(schema: z.ZodType, value?: unknown, props = {}, options = {}) {
  const f = formOf({ x: schema }, { values: { x: value }, ...options });
  const element = parse(<f.Field name="x" {...props} />).querySelector("[name=x]");
  const { id: _id, name: _name, ...rest } = attributesOf(element);
  return rest;
}

describe("the schema gives the control and its constraints", () => {
  test.each<[string, z.ZodType, object]>([
    ["any text", z.string(), { type: "text" }],
    [
      "lengths",
      z.string().min(2).max(9).refine(Boolean),
      { type: "text", required: "", minlength: "2", maxlength: "9" },
    ],
    ["optional", z.string().min(2).nullish(), { type: "text", minlength: "2" }],
    ["a default", z.string().default("a"), { type: "text", value: "a" }],
    ["a pipe", z.string().trim().pipe(z.email()), { type: "email", required: "" }],
    ["a URL or nothing", z.url().or(z.literal("")), { type: "url" }],
    ["a pattern", z.string().regex(/^\d+$/), { type: "text", required: "", pattern: "^\\d+$" }],
    ["an open pattern", z.string().regex(/\d/), { type: "text", required: "", pattern: ".*(?:\\d).*" }],
    ["a pattern with flags", z.string().regex(/^a$/i), { type: "text", required: "" }],
    [
      "a decimal",
      z.number().min(0).max(1),
      { type: "number", required: "", min: "0", max: "1", step: "any" },
    ],
    ["open bounds", z.int().positive().lt(10).optional(), { type: "number", min: "1", max: "9", step: "1" }],
    ["a step", z.number().min(1).multipleOf(5).optional(), { type: "number", min: "5", step: "5" }],
    ["a date", z.date().min(new Date("2020-01-01")), { type: "date", required: "", min: "2020-01-01" }],
    ["a time", z.iso.time().optional(), { type: "time" }],
    ["a boolean", z.boolean().default(true), { type: "checkbox", value: "true", checked: "" }],
    ["consent", z.literal(true), { type: "checkbox", value: "true", required: "" }],
    ["files", z.array(z.file().mime(["image/png"])), { type: "file", accept: "image/png", multiple: "" }],
    ["meta", z.string().meta({ as: "color" }).optional(), { type: "color" }],
  ])("%s", (_, schema, attributes) => {
    expect(control(schema)).toEqual(attributes);
  });
});

test.each([
  ["firstName", "First name"],
  ["first_name", "First name"],
  ["homeURL", "Home URL"],
  ["projectId", "Project"],
  ["labelIds", "Labels"],
  ["überSchrift", "Über schrift"],
])("%s is labelled %s", (name, label) => {
  expect(formOf({ [name]: z.string() }).field(name).label).toBe(label);
});

describe("values", () => {
  test("zero and false are values", () => {
    expect(control(z.number().default(5), 0).value).toBe("0");
    expect(control(z.boolean().default(true), false)).not.toHaveProperty("checked");
  });

  test("a password is never shown", () => {
    expect(control(z.string(), "secret", { as: "password" })).toEqual({ type: "password" });
    const f = formOf({ newPassword: z.string() }, { values: { newPassword: "secret" } });
    expect(parse(<f.Field name="newPassword" />).innerHTML).not.toContain("secret");
  });

  test("a password that may be left empty has a password input", () => {
    const f = formOf({ password: z.union([z.string().length(0), z.string().min(12)]) });
    expect(parse(<f.Field name="password" />).querySelector("input")?.type).toBe("password");
  });

  test("a colour that the picker would turn black stays, in a text input", () => {
    expect(control(z.string(), "red", { as: "color" })).toEqual({ type: "text", value: "red" });
    expect(control(z.string(), "#FF0000", { as: "color" }).type).toBe("color");
  });

  test("a hidden list keeps every item", () => {
    const f = formOf({ ids: z.array(z.int()) }, { values: { ids: [4, 5] } });
    const inputs = parse(<f.Field name="ids" as="hidden" />).querySelectorAll("input");
    expect([...inputs].map(({ name, value }) => `${name}=${value}`)).toEqual(["ids=4", "ids=5"]);
  });

  test("a control of one's own gets a list of strings as data", () => {
    const f = formOf({ tags: z.array(z.string()) }, { values: { tags: ["a", "b"] } });
    expect(f.field("tags").data).toEqual(["a", "b"]);
  });

  test("text that a number input can't hold stays, in a text input", () => {
    expect(control(z.number(), ["1,5"])).toMatchObject({ type: "text", value: "1,5" });
  });

  test("a locale applies to typed numbers only", () => {
    const german = { locale: "de-DE" };
    expect(control(z.number().min(0), 1.5, {}, german)).toMatchObject({
      type: "text",
      inputmode: "decimal",
      value: "1,5",
    });
    expect(control(z.number(), "1.500", {}, german).value).toBe("1,500");
    expect(control(z.number(), 1.5, { as: "range" }, german).value).toBe("1.5");
  });

  test("an instant is shown in the form's zone, and a calendar date in none", () => {
    const [at, zone] = [new Date("2026-03-01T00:00Z"), { timeZone: "America/Los_Angeles" }];
    expect(control(z.date(), at, {}, zone).value).toBe("2026-02-28T16:00");
    expect(control(z.date(), at, { as: "date" }, zone).value).toBe("2026-03-01");
    const f = formOf({ at: z.iso.datetime() });
    expect(textsOf(parse(<f.Field name="at" />), "[data-part=hint]")).toEqual(["Times are in UTC"]);
  });
});

describe("choices", () => {
  const options = (schema: z.ZodType, value?: unknown, props = {}) => {
    const f = formOf({ x: schema }, { values: { x: value } });
    return textsOf(parse(<f.Select name="x" {...props} />), "option");
  };
  const status = z.enum(["to_do", "inProgress"]);

  test("a select has an empty option when it has no value or may have none", () => {
    expect(options(status)).toEqual(["", "To do", "In progress"]);
    expect(options(status, "to_do")).toEqual(["To do", "In progress"]);
    expect(options(status.nullable(), "to_do", { blank: "None" })).toEqual(["None", "To do", "In progress"]);
  });

  test("a stored value that is no longer offered is kept", () => {
    expect(
      options(z.number(), 9, { choices: [{ label: "Group", choices: [{ value: 1, label: "One" }] }] }),
    ).toEqual(["9", "One"]);
  });

  test("a row with an id and a name is a choice", () => {
    const f = formOf({ x: z.int() });
    const root = parse(<f.Select name="x" choices={[{ id: 7, name: "Garden" }]} />);
    expect(textsOf(root, "[value='7']")).toEqual(["Garden"]);
  });

  test("time zones have today's names, in order", () => {
    const labels = timeZones().map(({ label }) => label);
    expect(labels).toEqual(["UTC", ...labels.slice(1).sort()]);
    expect(labels).toEqual(expect.arrayContaining(["Asia/Kolkata", "Europe/Kyiv"]));
  });

  test("weekdays start where the locale's week does", () => {
    expect(weekdays("de-DE")[0]).toEqual({ value: 1, label: "Montag" });
    expect(weekdays("en-US")[0]).toEqual({ value: 0, label: "Sunday" });
    expect(timeZones()).toContainEqual({ value: "America/New_York", label: "America/New York" });
  });
});

test("a control used alone refers to its hint and error", () => {
  const f = formOf({ a: z.string() }, { errors: { a: "Wrong" } });
  const root = parse(
    <f.Form>
      <f.Input name="a" />
      <p>
        <f.Label name="a" />
      </p>
      <f.Hint name="a">Help</f.Hint>
      <f.Error name="a" />
    </f.Form>,
  );
  const input = attributesOf(root.querySelector("input"));
  expect(input["aria-describedby"]?.split(" ").flatMap((id) => textsOf(root, `#${id}`))).toEqual([
    "Help",
    "Wrong",
  ]);
  expect(input["aria-invalid"]).toBe("true");
  expect(root.querySelector("label")?.getAttribute("for")).toBe(input.id);
});

test("mistakes in a form are named", () => {
  const f = formOf({ a: z.string(), o: z.object({}) });
  expect(() => f.field("b")).toThrow('no field "b"');
  expect(() => parse(<f.Field name="o" />)).toThrow("No single control");
  expect(() => parse(<f.Field name="a" as="Money" />)).toThrow("createForm({ components })");
  expect(() => parse(<f.Radios name="a" />)).toThrow("Pass choices");
  expect(() => parse(<f.Each name="a">{() => null}</f.Each>)).toThrow("needs an array");
  expect(() => formOf({}, { timeZone: "Berlin" })).toThrow("Europe/Berlin");
});

test("a field with no visible label still has a name", () => {
  const f = formOf({ dueOn: z.iso.date(), size: z.enum(["s", "m"]) });
  const due = parse(<f.Field name="dueOn" label={false} />);
  expect([due.querySelector("label"), due.querySelector("input")?.getAttribute("aria-label")]).toEqual([
    null,
    "Due on",
  ]);
  const size = parse(<f.Field name="size" as="radios" label={false} />);
  expect([size.querySelector("legend"), size.querySelector("fieldset")?.getAttribute("aria-label")]).toEqual([
    null,
    "Size",
  ]);
});

test("a page that comes back with errors asks for its files again", () => {
  const hints = (errors: object) => {
    const f = formOf({ a: z.string(), cover: z.file().optional() }, { errors });
    return textsOf(parse(<f.Field name="cover" />), "[data-part=hint]");
  };
  expect([hints({}), hints({ a: "Wrong" })]).toEqual([[], ["If you had chosen a file, choose it again"]]);
});
