import { Hono } from "hono";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { createLive, css, pageUrl } from "../index.ts";
import { uid } from "../ui/index.ts";
import { previews } from "./index.ts";

const live = createLive({ components: {}, secret: "s".repeat(32) });
afterAll(() => live.close());
afterEach(() => vi.unstubAllEnvs());

const Meter = ({ children, id: _, ...props }) => (
  <output>
    {children}
    {JSON.stringify(props).replaceAll('"', "")}
  </output>
);
Meter.propsSchema = z.object({
  id: z.string().default(() => uid()),
  level: z.union([z.literal(1), z.literal(2)]).default(1),
  max: z.int().nullable().optional().describe("The top of the scale"),
  lit: z.boolean().default(true),
  since: z.date().optional(),
});
const Box = ({ children }) => <div>{children}</div>;
Box.propsSchema = z.object({ padded: z.boolean().optional() });

const scenarios = {
  Meter: {
    inBox: () => (
      <Box>
        <p>Before</p>
        <Meter max={5}>Fuel</Meter>
        <Meter />
      </Box>
    ),
    later: async () => <p>{await Promise.resolve(`at ${pageUrl().pathname}`)}</p>,
    nothing: () => null,
  },
  "Forms/Größe": { "50% <b>": () => <p>odd names</p> },
};

function site(given = scenarios, options = {}, path = "/previews") {
  const app = new Hono().use(live.middleware()).route(path, previews(live, given, options));
  return { app, text: async (url) => (await app.request(url)).text() };
}

test.each([
  ["/previews", "/previews"],
  ["/", "/"],
  ["/:team/kit", "/red/kit"],
])("mounted at %s, every link and asset that the gallery names is served", async (path, start) => {
  const { app } = site(scenarios, {}, path);
  const urls = new Set([start]);
  for (const url of urls) {
    const response = await app.request(url);
    expect(response.status, url).toBe(200);
    if (!response.headers.get("content-type").includes("html")) continue;
    for (const [, found] of (await response.text()).matchAll(/ (?:href|src)="(\/[^"]*)"/g)) urls.add(found);
  }
  expect(urls).toContain(`${start.replace(/\/$/, "")}/_frame/Forms%2FGr%C3%B6%C3%9Fe/50%25%20%3Cb%3E`);
});

test.each(["/Nope", "/Meter/nope", "/constructor", "/Meter/toString", "/_frame/Nope", "/_assets/x"])(
  "%s is a 404",
  async (path) => {
    expect((await site().app.request(`/previews${path}`)).status).toBe(404);
  },
);

test("a trailing slash leads to the index", async () => {
  expect((await site().app.request("/previews/")).headers.get("location")).toBe("/previews");
});

test.each([
  ["production", undefined, 404],
  ["production", true, 200],
  ["development", false, 404],
])("in %s with enabled: %s, every page is a %i", async (env, enabled, status) => {
  vi.stubEnv("NODE_ENV", env);
  const { app } = site(scenarios, { enabled });
  for (const path of ["", "/_all", "/_frame/Meter/later", "/_still/Meter/later", "/_assets/gallery.js"]) {
    expect((await app.request(`/previews${path}`)).status).toBe(status);
  }
});

test("a frame has the app's layout around an async scenario", async () => {
  const layout = async ({ title, children }) => (
    <html lang="en">
      <head />
      <body title={title}>{children}</body>
    </html>
  );
  expect(await site(scenarios, { layout }).text("/previews/_frame/Meter/later")).toMatch(
    /^<!doctype html>.*<body title="Meter: Later">.*<p>at \/previews\/_frame\/Meter\/later<\/p>/is,
  );
});

test("the controls are those of the component that the scenario is listed under", async () => {
  const html = await site().text("/previews/Meter/inBox");
  expect([...html.matchAll(/<label for="prop\.(\w+)"/g)].map(([, prop]) => prop)).toEqual([
    "id",
    "level",
    "max",
    "lit",
    "children",
  ]);
  expect(html).toContain("The top of the scale");
});

test.each([
  ["", "Fuel{max:5,level:1,lit:true}"],
  ["prop.level=2&prop.max=7&prop.lit=false&prop.children=Oil", "Oil{max:7,level:2,lit:false}"],
  ["prop.max=&prop.lit=false&prop.lit=true", "Fuel{level:1,lit:true}"],
  ["prop.since=1&prop.undeclared=1&max=9", "Fuel{max:5,level:1,lit:true}"],
])("the query %j changes the subject alone", async (query, shown) => {
  expect(await site().text(`/previews/_frame/Meter/inBox?${query}`)).toContain(
    `<div><p>Before</p><output>${shown}</output><output>{level:1,lit:true}</output></div>`,
  );
});

test("a value that the schema refuses is explained, and the controls stay", async () => {
  const { text } = site();
  expect(await text("/previews/_frame/Meter/inBox?prop.level=3")).toContain("must be one of 1, 2");
  expect(await text("/previews/Meter/inBox?prop.level=3")).toContain('name="prop.level"');
});

test("a scenario that throws leaves the others, and its text is withheld in production", async () => {
  const faulty = { A: { broken: () => Promise.reject(new Error("secret cause")), fine: () => <p>fine</p> } };
  const { app, text } = site(faulty, { enabled: true });
  const response = await app.request("/previews/_frame/_all");
  expect(response.status).toBe(500);
  expect(await response.text()).toMatch(/secret cause.*<p>fine<\/p>/s);
  vi.stubEnv("NODE_ENV", "production");
  expect(await text("/previews/_frame/_all")).not.toContain("secret cause");
});

test("the scenarios beside one that throws keep their CSS", async () => {
  const Styled = Object.assign(() => <p />, { css: css`top: 0;` });
  const faulty = { A: { styled: () => <Styled />, broken: () => Promise.reject(new Error("no")) } };
  expect(await site(faulty).text("/previews/_frame/A")).toContain(`/_live/assets/${Styled.css.name}`);
});

test("props that JSON can't describe get no control, and a named schema gets its own", async () => {
  const Odd = Object.assign(() => <p>shown</p>, {
    propsSchema: z.object({
      big: z.bigint().default(1n),
      when: z.date().default(() => new Date()),
      any: z.custom().optional(),
      tone: z.enum(["calm", "loud"]).meta({ id: "Tone" }).default("calm"),
    }),
  });
  const html = await site({ Odd: { plain: () => <Odd /> } }).text("/previews/Odd/plain");
  expect(html).toContain("shown");
  expect([...html.matchAll(/<label for="prop\.(\w+)"/g)].map(([, prop]) => prop)).toEqual(["tone"]);
});

test("in production an enabled gallery doesn't ask about restarts", async () => {
  expect(await site().text("/previews")).toContain("data-started");
  vi.stubEnv("NODE_ENV", "production");
  expect(await site(scenarios, { enabled: true }).text("/previews")).not.toContain("data-started");
});

test("a picture for the index has no script and asks for no focus, and keeps text that names them", async () => {
  const html = '<input title="an autofocus field" autofocus><button autofocus="">Use autofocus now</button>';
  const given = { A: { b: () => <p dangerouslySetInnerHTML={{ __html: html }} /> } };
  const picture = await site(given).text("/previews/_still/A/b");
  expect(picture).toContain('<input title="an autofocus field"><button>Use autofocus now</button>');
  expect(picture).not.toContain("<script");
});

test("a scenario that renders nothing says so", async () => {
  expect(await site().text("/previews/Meter/nothing")).toContain("renders nothing");
});

test.each([
  [{ Meter: { plain: <Meter /> } }, "The preview Meter.plain is not"],
  [{ Meter }, "The preview Meter is not"],
  [{ _all: {} }, '"_all" can\'t name a preview'],
])("a faulty list is refused at once (%#)", (given, message) => {
  expect(() => previews(live, given)).toThrow(message);
});
