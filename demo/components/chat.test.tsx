import { expect, test } from "vitest";
import { visitAs } from "../app.fixture.ts";
import { DESIGNER, ENGINEER } from "../db/seed.ts";

test("a person with two windows is online once, until the last one goes", async () => {
  const designer = await visitAs(DESIGNER, "/projects/1");
  const first = await visitAs(ENGINEER, "/projects/1");
  const second = await first.open("/projects/1");
  await second.findByText("2 online");

  await first.close();
  await designer.type(designer.getByLabelText("Message"), "Still there?\n");
  await second.findByText("Still there?");
  await designer.findByText("2 online");

  await second.close();
  await designer.findByText("1 online");
});

test("typing and messages reach the project's other members, and no other project", async () => {
  const designer = await visitAs(DESIGNER, "/projects/1");
  const engineer = await visitAs(ENGINEER, "/projects/1");
  const elsewhere = await visitAs(ENGINEER, "/projects/2");

  await designer.fill(designer.getByLabelText("Message"), "Hello");
  await engineer.findByText("Sample Designer is typing…");
  expect(designer.html + elsewhere.html).not.toContain("is typing");

  await designer.click(designer.getByText("Send"));
  await engineer.findByText("Hello");
  expect(designer.getByLabelText("Message").value).toBe("");
  expect(elsewhere.html).not.toContain("Hello");

  await engineer.advance(3000);
  expect(engineer.html).not.toContain("is typing");
});
