import { expect, test } from "vitest";
import { signedInAs, visitAs } from "./app.fixture.ts";
import { app } from "./app.tsx";
import { DESIGNER, NEWCOMER } from "./db/seed.ts";

const OF_A_PROJECT = ["/projects/1", "/tasks/1", "/tasks/1/attachment"];

test.each(["/projects", "/inbox", "/people", "/activity", "/profile", ...OF_A_PROJECT])(
  "a guest is sent from %s to sign in",
  async (path) => expect((await app.request(path)).headers.get("location")).toBe("/sign-in"),
);

test.each([...OF_A_PROJECT, "/projects/99", "/projects/x", "/tasks/x"])(
  "%s is not found by someone outside the project",
  async (path) => expect((await app.request(path, signedInAs(NEWCOMER))).status).toBe(404),
);

test("pages have a strict Content-Security-Policy", async () => {
  const { headers } = await app.request("/projects", signedInAs(DESIGNER));
  expect(headers.get("content-security-policy")).toBe("default-src 'self'");
});

test("picking a user signs in, and signing out reaches their other tabs", async () => {
  const page = await visitAs(undefined, "/inbox");
  await page.click(page.getByText("Test Engineer"));
  expect(page.html).toContain("Sample mobile app");

  const other = await page.open("/inbox");
  await page.click(page.getByText("Sign out"));
  await expect.poll(() => other.url.pathname).toBe("/sign-in");
});

test("another site can't sign a visitor in", async () => {
  const response = await app.request("/sign-in/1", {
    method: "POST",
    headers: { origin: "https://elsewhere.example" },
    body: new FormData(),
  });
  expect(response.status).toBe(403);
});
