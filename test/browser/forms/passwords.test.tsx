import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { Tokens } from "../../../src/render/tokens.ts";
import { idle } from "../harness.ts";
import { control, formSite, WAYS } from "./site.fixture.tsx";

const schema = z.object({
  user: z.string().min(20),
  password: z.string().min(20),
  pin: z.string(),
  keys: z.array(z.object({ label: z.string(), secret: z.string().meta({ as: "password" }) })),
});
const fields = (f) => [
  ["user", "password"].map((name) => <f.Field name={name} />),
  <f.Field name="pin" as="password" />,
  <f.Each name="keys">{(row) => [<row.Field name="label" />, <row.Field name="secret" />]}</f.Each>,
];
const values = { password: "hunter2-stored", keys: [{ label: "", secret: "hunter2-stored" }] };

test.each(WAYS)("a password is in no page, reply or token: %s", async (way) => {
  const sealing = vi.spyOn(Tokens.prototype, "seal");
  onTestFinished(() => sealing.mockRestore());
  const replies = [];
  const setup = (app) =>
    app.use(async (c, next) => {
      await next();
      if (!c.req.path.includes("stream")) replies.push(await c.res.clone().text());
    });
  const { page, save } = await formSite({
    way,
    schema,
    fields,
    values,
    formProps: { novalidate: true },
    app: { setup },
  });
  await control(page, "user").fill("plain-user");
  await control(page, "keys.0.label").fill("plain-label");
  for (const name of ["password", "pin", "keys.0.secret"]) await control(page, name).fill("hunter2");
  if (way === "live") {
    await page.getByText("Add").click();
    await idle(page);
  }
  expect(await save()).toBe(422);
  expect(await control(page, "password").inputValue()).toBe(way === "live" ? "hunter2" : "");

  // The label shows that typed text does reach both places.
  const places = [replies.join(), ...(way === "ordinary route" ? [] : [JSON.stringify(sealing.mock.calls)])];
  for (const place of places) {
    expect(place).toContain("plain-label");
    expect(place).not.toContain("hunter2");
  }
});

test("a password is not among the drafts that an outdated page keeps", async () => {
  const { page } = await formSite({ schema, fields, values, formProps: { novalidate: true } });
  await control(page, "user").fill("plain-user");
  for (const name of ["password", "pin", "keys.0.secret"]) await control(page, name).fill("hunter2");
  await page.addInitScript(() => {
    window.keptAtLoad = JSON.stringify(sessionStorage);
  });
  await page.context().addCookies([{ name: "viewer", value: "another", url: page.url() }]);
  await Promise.all([page.waitForEvent("load"), page.click("#save")]);
  const kept = await page.evaluate(() => window.keptAtLoad);
  expect(kept).toContain("plain-user");
  expect(kept).not.toContain("hunter2");
});
