import { timeZones, weekdays } from "hono-live/forms";
import { expect, test } from "vitest";
import { z } from "zod";
import { createDatabase, projects } from "../../support/database.ts";
import { control, entries, file, focused, formSite, messages, violations, WAYS } from "./site.fixture.tsx";

const schema = z.object({
  firstName: z.string().min(1),
  email: z.email(),
  password: z.string().min(8),
  query: z.string().min(1),
  phone: z.e164(),
  homepage: z.url(),
  age: z.int().min(0),
  volume: z.number().min(0).max(10),
  colour: z.string().regex(/^#[0-9a-f]{6}$/),
  revision: z.int(),
  born: z.iso.date(),
  alarm: z.iso.time(),
  meeting: z.date(),
  month: z.string().min(1),
  week: z.string().min(1),
  bio: z.string().min(1),
  newsletter: z.boolean(),
  terms: z.literal(true),
  tags: z.array(z.enum(["red", "green", "blue"])).min(1),
  plan: z.enum(["free", "paid"]),
  role: z.enum(["admin", "member"]),
  days: z.array(z.enum(["mon", "tue", "wed"])).min(1),
  size: z.int(),
  projectId: z.int(),
  due: z.iso.date(),
  opens: z.iso.time(),
  payday: z.int(),
  zone: z.string().min(1),
  address: z.object({ city: z.string().min(1), geo: z.object({ lat: z.number() }) }),
  photo: z.file(),
  status: z.enum(["draft", "published"]).default("published"),
});

function everyControl(way) {
  const rows = createDatabase().db.select().from(projects).all();
  const sizes = [
    { label: "Children", choices: [104, 116] },
    { label: "Adults", choices: [38, 40] },
  ];
  const fields = (f) => (
    <>
      <f.Errors />
      <f.Field name="firstName" hint="As on your passport" />
      <f.Field name="email" />
      <f.Field name="password" />
      <f.Field name="query" as="search" />
      <f.Field name="phone" />
      <f.Field name="homepage" />
      <f.Field name="age" />
      <f.Field name="volume" as="range" />
      <f.Field name="colour" as="color" />
      <f.Field name="revision" as="hidden" />
      <f.Field name="born" />
      <f.Field name="alarm" />
      <f.Field name="meeting" as="datetime-local" />
      <f.Field name="month" as="month" />
      <f.Field name="week" as="week" />
      <f.Field name="bio" as="textarea" />
      <f.Field name="newsletter" />
      <f.Field name="terms" />
      <f.Field name="tags" />
      <f.Field name="plan" as="radios" />
      <f.Field name="role" />
      <f.Field name="days" as="select" />
      <f.Field name="size" choices={sizes} />
      <f.Field name="projectId" choices={rows} />
      <f.Field name="due" as="dateSelect" years={[2026, 2030]} />
      <f.Field name="opens" as="dateSelect" minuteStep={15} />
      <f.Field name="payday" choices={weekdays("en-GB")} />
      <f.Field name="zone" choices={timeZones()} />
      <f.Field name="address.city" />
      <f.Field name="address.geo.lat" />
      <f.Field name="photo" />
      <f.Submit id="draft" name="status" value="draft">
        Save a draft
      </f.Submit>
    </>
  );
  const values = { revision: 3, newsletter: true };
  return formSite({ way, schema, fields, values, formProps: { novalidate: true } });
}

const TYPED = {
  "First name": "Zoë <b>&amp; 李",
  Email: "zoe@example.com",
  Password: "correct horse",
  Query: '"quoted"',
  Phone: "+4930123456",
  Homepage: "https://example.com/?a=1&b=2",
  Age: "0",
  Volume: "7",
  Colour: "#ff8800",
  Born: "1990-02-28",
  Alarm: "06:30",
  Meeting: "2026-03-27T14:30",
  Bio: "\nfirst\n\nthird\n",
  City: "Köln",
  Lat: "-50.94",
};

const CHOSEN = {
  role: "Member",
  days: ["Mon", "Wed"],
  size: "38",
  projectId: "Two",
  "due.day": "29",
  "due.month": "February",
  "due.year": "2028",
  "opens.hour": "09",
  "opens.minute": "45",
  payday: "Sunday",
  zone: "America/New York",
};

async function fillIn(page) {
  for (const [label, text] of Object.entries(TYPED)) await page.getByLabel(label, { exact: true }).fill(text);
  await control(page, "month").fill("2026-03");
  await control(page, "week").fill("2026-W13");
  for (const [name, labels] of Object.entries(CHOSEN))
    await control(page, name).selectOption([labels].flat().map((label) => ({ label })));
  for (const label of ["Newsletter", "Terms", "Red", "Blue", "Paid"])
    await page.getByLabel(label, { exact: true }).press("Space");
}

const required = (message, names) => Object.fromEntries(names.split(" ").map((name) => [name, message]));

test.each(WAYS)("every control gives the same errors, keeps its value and is saved: %s", async (way) => {
  const { page, save, saved, errors } = await everyControl(way);
  const untouched = await entries(page);
  if (way === "live") expect(await violations(page)).toEqual([]);

  expect(await save()).toBe(422);
  expect(await messages(page)).toEqual({
    ...required("Fill in this field", "firstName email password query phone homepage age born alarm"),
    ...required("Fill in this field", "meeting month week bio"),
    ...required("Fill in this field", "due.day due.month due.year opens.hour opens.minute"),
    ...required("Fill in this field", "address.city address.geo.lat"),
    ...required("Choose an option", "plan role size projectId payday zone"),
    ...required("Choose or add at least 1", "tags days"),
    terms: "Tick this box to continue",
    photo: "Choose a file",
  });
  await focused(page).toBe("firstName");
  if (way === "live") expect(await violations(page)).toEqual([]);

  await fillIn(page);
  const typed = await entries(page);
  expect(await save()).toBe(422);
  expect(await messages(page)).toEqual({ photo: "Choose a file" });
  await focused(page).toBe("photo");
  if (way !== "live") {
    expect(await control(page, "password").inputValue()).toBe("");
    await control(page, "password").fill(TYPED.Password);
  }
  expect(await entries(page)).toEqual(typed);

  await control(page, "photo").setInputFiles(file("Zoë's photo.txt"));
  expect(await save("#draft")).toBe(way === "live" ? 200 : 303);
  const [{ photo, ...rest }] = saved;
  expect([photo.name, photo.type, await photo.text()]).toEqual(["Zoë's photo.txt", "text/plain", "hello"]);
  expect(rest).toEqual({
    firstName: TYPED["First name"],
    email: "zoe@example.com",
    password: "correct horse",
    query: '"quoted"',
    phone: "+4930123456",
    homepage: TYPED.Homepage,
    age: 0,
    volume: 7,
    colour: "#ff8800",
    revision: 3,
    born: "1990-02-28",
    alarm: "06:30",
    meeting: new Date("2026-03-27T14:30Z"),
    month: "2026-03",
    week: "2026-W13",
    bio: "\nfirst\n\nthird\n",
    newsletter: false,
    terms: true,
    tags: ["red", "blue"],
    plan: "paid",
    role: "member",
    days: ["mon", "wed"],
    size: 38,
    projectId: 2,
    due: "2028-02-29",
    opens: "09:45",
    payday: 0,
    zone: "America/New_York",
    address: { city: "Köln", geo: { lat: -50.94 } },
    status: "draft",
  });
  expect(await entries(page)).toEqual(untouched);
  expect(await messages(page)).toEqual({});
  expect(errors).toEqual([]);
});

test("stored choices that are disabled or no longer offered survive a save", async () => {
  const choices = ["a", { value: "off", label: "Off", disabled: true }];
  const values = { one: "off", radio: "off", role: "owner", boxes: ["gone", "off"], many: ["gone", "off"] };
  const list = z.array(z.string());
  const { save, saved } = await formSite({
    schema: z.object({
      one: z.string().nullable(),
      radio: z.string().nullable(),
      role: z.enum(["a", "owner"]).nullable(),
      boxes: list,
      many: list,
    }),
    fields: (f) => [
      <f.Field name="one" choices={choices} />,
      <f.Field name="radio" choices={choices} as="radios" />,
      <f.Field name="role" choices={["a"]} />,
      <f.Field name="boxes" choices={choices} />,
      <f.Field name="many" choices={choices} as="select" />,
    ],
    values,
  });
  await save();
  expect(saved).toEqual([values]);
});
