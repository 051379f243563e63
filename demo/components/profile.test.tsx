import { renderComponent } from "hono-live/testing";
import { expect, test } from "vitest";
import { visitAs } from "../app.fixture.ts";
import { findUser } from "../db/queries.ts";
import { DESIGNER, ENGINEER } from "../db/seed.ts";
import { Profile } from "./profile.tsx";

test("a profile form is for its own user alone", async () => {
  const renderFor = (id: number) =>
    renderComponent(<Profile user={findUser(DESIGNER)} />, { viewer: findUser(id) });
  expect((await renderFor(DESIGNER)).getByLabelText("Email").value).toBe("designer@example.com");
  expect((await renderFor(ENGINEER)).html).toBe("");
});

test("a new name reaches other people's open pages", async () => {
  const other = await visitAs(ENGINEER, "/people");
  const page = await visitAs(DESIGNER, "/profile");
  await page.fill(page.getByLabelText("Name"), " Sample Illustrator ");
  await page.click(page.getByText("Save"));
  expect(page.html).toContain("Profile saved");
  await other.findByRole("heading", { name: "Sample Illustrator" });
});
