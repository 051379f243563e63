import { expect, test } from "vitest";
import { stage, type Visit } from "./stage.fixture.tsx";

export function rootCases(visit: Visit) {
  test.each([
    [
      "tr",
      (inner) => (
        <table>
          <tbody>{inner}</tbody>
        </table>
      ),
      <tr>
        <td>1</td>
      </tr>,
      <tr class="b">
        <td>2</td>
        <th>3</th>
      </tr>,
    ],
    [
      "td",
      (inner) => (
        <table>
          <tbody>
            <tr>{inner}</tr>
          </tbody>
        </table>
      ),
      <td>1</td>,
      <th>2</th>,
    ],
    [
      "option",
      (inner) => (
        <select>
          <option>0</option>
          {inner}
        </select>
      ),
      <option>1</option>,
      <option selected>2</option>,
    ],
    [
      "template",
      (inner) => inner,
      <template>
        <p>1</p>
      </template>,
      <template>
        <tr>
          <td>2</td>
        </tr>
      </template>,
    ],
    [
      "SVG",
      (inner) => <svg aria-hidden="true">{inner}</svg>,
      <g>
        <circle r="1" />
      </g>,
      <g>
        <linearGradient viewBox="0 0 1 1" />
        <use xlink:href="#b" />
        <foreignObject>
          <p>x</p>
        </foreignObject>
      </g>,
    ],
    [
      "MathML",
      (inner) => <math>{inner}</math>,
      <mi>x</mi>,
      <mrow>
        <mn>2</mn>
      </mrow>,
    ],
    ["pre", (inner) => inner, <pre>a</pre>, <pre>{"\n\na\r\nb\rc\0d\ud800"}</pre>],
    [
      "textarea",
      (inner) => inner,
      <textarea value="a" />,
      <textarea title={"\r\0"} value={"\na\r\n\0</textarea>"} />,
    ],
  ])(
    "a patch to a %s root equals a first render, also after it was null",
    async (_, around, first, second) => {
      const { page, show, url } = await stage(visit, first, { around });
      const describe = () =>
        page.$$eval("main *", (all) =>
          all
            .slice(0, -1)
            .map((element) => [
              element.namespaceURI,
              element.outerHTML.replace(/ data-live-id="[^"]*"/g, ""),
              [...element.attributes].map((attribute) => attribute.namespaceURI),
              element.value,
            ]),
        );
      await show(second);
      const patched = await describe();
      await show(null);
      expect((await describe()).length).toBeLessThan(patched.length);
      await show(second);
      const returned = await describe();
      await page.goto(url);
      expect([patched, returned]).toEqual([await describe(), await describe()]);
    },
  );

  test("a root that changes its tag or gains a wrapper keeps what is inside, and stays live", async () => {
    const form = (
      <form>
        <input name="note" />
      </form>
    );
    const { page, show, fields, html } = await stage(visit, null);
    await show(form);
    await page.type("input", "a");
    await show(<section>{form}</section>);
    await page.keyboard.type("b");
    await show(<article>{form}</article>);
    await page.keyboard.type("c");
    await show(form);
    await page.keyboard.type("d");
    expect([await fields(), await html()]).toEqual(["note=abcd", '<form><input name="note"></form>']);
    expect(await page.$$eval("[data-live-id]", (all) => all.map((one) => one.localName))).toEqual([
      "form",
      "footer",
    ]);
  });
}
