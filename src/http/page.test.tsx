import { Hono } from "hono";
import { css } from "hono-live";
import { renderToString } from "preact-render-to-string";
import { expect, test } from "vitest";
import { createApp } from "../../test/support/app.tsx";

test("a long page is whole, with its doctype, its links in its head, and the route's headers", async () => {
  const Meta = ({ index }) => <meta name={`n${index}`} content={"é😀".repeat(40)} />;
  const Styled = () => <p>Last</p>;
  Styled.css = css`:scope { color: teal }`;
  const page = (
    <html lang="en">
      <head>
        {Array.from({ length: 1000 }, (_, index) => (
          <Meta index={index} />
        ))}
      </head>
      <body>
        <Styled />
      </body>
    </html>
  );
  const { live } = createApp({ components: { Meta } });
  const app = new Hono().use(live.middleware()).get("/", (c) => {
    c.header("x-own", "kept");
    return live.render(c, page, 201);
  });
  const response = await app.request("/");
  expect([response.status, Object.fromEntries(response.headers)]).toEqual([
    201,
    { "content-type": "text/html; charset=UTF-8", "x-own": "kept" },
  ]);
  const link = `<link rel="stylesheet" href="/_live/assets/${Styled.css.name}">`;
  expect((await response.text()).replace(/ data-live-\w+="[^"]*"/g, "")).toBe(
    `<!doctype html>${renderToString(page).replace("</head>", `${link}</head>`)}`,
  );
});
