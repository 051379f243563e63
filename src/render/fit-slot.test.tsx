import { renderToString } from "preact-render-to-string";
import { expect, test } from "vitest";
import { createApp } from "../../test/support/app.tsx";
import { sender } from "../../test/support/wire.ts";

async function rendered(components, jsx) {
  return (await sender(createApp({ components, page: () => jsx }).app).load()).main;
}

test("JSX passed into an svg has SVG's attribute names, and its text is left alone", async () => {
  const Chart = ({ children }) => <svg role="presentation">{children}</svg>;
  const Dot = () => <circle strokeWidth={2} />;
  const jsx = (
    <Chart>
      <text fontSize={9} aria-label="a fontSize=1 > b" pathLength={3}>
        {'<a strokeWidth="1"> fontSize'}
      </text>
      <Dot />
    </Chart>
  );
  expect(await rendered({ Chart, Dot }, jsx)).toBe(renderToString(jsx));
});

test.each(["", "b", 'x"<&>', "Text"])(
  "the option %j is chosen among those passed into a select",
  async (value) => {
    const Picker = ({ children }) => <select value={value}>{children}</select>;
    const Live = () => <option value="b">B</option>;
    const options = (
      <Picker>
        <option value="">None</option>
        <option title=' value="b"' value={'x"<&>'}>
          Odd
        </option>
        <option>Text</option>
        <Live />
      </Picker>
    );
    const chosen = [...(await rendered({ Picker, Live }, options)).matchAll(/ selected>(\w+)/g)];
    const label = { "": "None", b: "B", Text: "Text" }[value] ?? "Odd";
    expect(chosen.map((match) => match[1])).toEqual([label]);
  },
);
