import { expect, test, vi } from "vitest";
import { text, texts } from "../harness.ts";
import { violations } from "../kit/axe.fixture.ts";
import { openGallery } from "./gallery.fixture.tsx";

vi.setConfig({ testTimeout: 120_000 });

const shows = (locator) => expect.poll(() => locator.textContent().catch(String));
const inFrame = (frame, read) => expect.poll(() => frame.locator("html").evaluate(read).catch(String));

test("the index pictures each component with no stream, and the keyboard finds a scenario", async () => {
  const requests = [];
  const { page, base, frame } = await openGallery("", {
    before: (opened) => opened.on("request", (request) => requests.push(request.url())),
  });
  await shows(page.frameLocator('[title="Counter: From zero"]').locator("button")).toBe("Count 0");
  expect(requests.filter((url) => /_live\/(stream|.*\.js)/.test(url))).toEqual([]);

  await page.keyboard.press("/");
  await page.keyboard.type("nothing like it");
  await text(page, "#no-match").toBe("Nothing matches.");
  await page.getByLabel("Filter").fill("gauge LATER");
  await texts(page, ".card:visible li:visible").toEqual(["Loaded later"]);
  await page.keyboard.press("Enter");
  await page.waitForURL(`${base}/Gauge/loadedLater`);
  await shows(frame.locator("#app-layout output")).toBe("Oil loud 1 true");
  await text(page, "#source").toBe("<output>Oil loud 1 true</output>");

  await page.keyboard.press("j");
  await page.waitForURL(`${base}/Counter/fromZero`);
  await page.keyboard.press("k");
  await page.waitForURL(`${base}/Gauge/loadedLater`);
});

test("controls change the frame, the HTML and the URL, explain a bad value, and reset", async () => {
  const { page, base, frame } = await openGallery("/Gauge/fuel", {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const steps = await page.evaluate(() => history.length);
  await page.getByLabel("tone").selectOption("loud");
  await page.getByLabel("lit").uncheck();
  await page.getByLabel("label").fill("<b>&é");
  await page.getByLabel("level").fill("2.5");
  await shows(frame.locator("output")).toBe("<b>&é loud 2.5 false");
  await page.getByRole("button", { name: "Copy" }).click();
  await text(page, "#copy").toBe("Copied");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    "<output>&lt;b>&amp;é loud 2.5 false</output>",
  );
  expect(await page.evaluate(() => history.length)).toBe(steps);

  await page.reload();
  await shows(frame.locator("output")).toBe("<b>&é loud 2.5 false");
  expect(await page.getByLabel("lit").isChecked()).toBe(false);

  await page.getByLabel("level").fill("11");
  await shows(frame.getByRole("alert")).toContain('Gauge got props that its propsSchema refuses: "level"');
  await page.getByRole("link", { name: "Reset" }).click();
  await page.waitForURL(`${base}/Gauge/fuel`);
  await shows(frame.locator("output")).toBe("Fuel calm 1 true");
});

test("the switches set the frame's width and colour scheme, and hold for the next scenario", async () => {
  const { page, frame } = await openGallery("/Gauge/fuel");
  const look = () => [innerWidth, matchMedia("(prefers-color-scheme: dark)").matches];
  // Playwright's own emulation would reach into the frame.
  await page.emulateMedia({ colorScheme: null });
  await page.getByLabel("Tablet").check();
  await inFrame(frame, look).toEqual([768, false]);
  await page.getByLabel("Phone").check();
  await page.getByLabel("Dark").check();
  await inFrame(frame, look).toEqual([375, true]);
  await page.getByRole("link", { name: "Loaded later" }).click();
  await shows(frame.locator("output")).toContain("Oil");
  await inFrame(frame, look).toEqual([375, true]);
});

test("live scenarios act and listen, side by side and alone with their controls", async () => {
  const { page, frame, announce } = await openGallery("/_all");
  const connected = () => inFrame(frame, (root) => root.dataset.live).toBe("connected");
  await connected();
  await frame.getByRole("button", { name: "Count 10" }).click();
  await announce("Hello");
  await expect
    .poll(() => frame.locator("p:has(i)").allTextContents())
    .toEqual(["Count 0 Hello", "Count 11 Hello"]);

  await frame.getByRole("link", { name: "Counter From ten" }).click();
  await text(page, "h1").toBe("Counter / From ten");
  expect(await page.locator("#source").textContent()).not.toContain("data-live");
  await page.waitForLoadState();
  await page.getByLabel("step").fill("5");
  await inFrame(frame, () => location.search).toBe("?prop.step=5");
  await connected();
  await frame.getByRole("button", { name: "Count 10" }).click();
  await shows(frame.getByRole("button")).toBe("Count 15");
});

test("a restarted server's new code appears by itself, with the controls as they were", async () => {
  const { page, frame, restart } = await openGallery("/Gauge/fuel?prop.tone=loud");
  restart({ Gauge: { fuel: () => <output>Rewritten</output> } });
  await shows(frame.locator("output")).toBe("Rewritten");
  expect(page.url()).toContain("prop.tone=loud");
});

test("the controls work with JavaScript off", async () => {
  const { page, frame } = await openGallery("/Gauge/fuel", { javaScriptEnabled: false });
  await page.getByLabel("lit").uncheck();
  await page.getByRole("button", { name: "Apply" }).click();
  await shows(frame.locator("output")).toBe("Fuel calm 1 false");
});

test("the gallery passes axe-core, light and dark, and works at a phone's width", async () => {
  const { page, base } = await openGallery("");
  expect(await violations(page)).toEqual([]);
  await page.goto(`${base}/Gauge/fuel`);
  expect(await violations(page)).toEqual([]);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await violations(page)).toEqual([]);

  await page.setViewportSize({ width: 320, height: 640 });
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  expect(await width()).toBe(320);
  await page.getByRole("button", { name: "Browse" }).click();
  await page.getByRole("link", { name: "Index" }).click();
  await page.waitForURL(base);
  expect(await width()).toBe(320);
});
