import { expect, test } from "vitest";
import { stage, type Visit } from "./stage.fixture.tsx";

const options = (values: string, selected = "") =>
  [...values].map((value) => (
    <option value={value} selected={selected.includes(value)}>
      {value}
    </option>
  ));

const radios = (values: string, checked: string) =>
  [...values].map((value) => (
    <label key={value}>
      <input type="radio" name="radio" value={value} checked={value === checked} />
      {value}
    </label>
  ));

const everyControl = (value: string, level: number) => (
  <form class={value}>
    <input name="text" value={value} />
    <textarea name="area" value={value} />
    <input name="number" type="number" value={level} />
    <input name="range" type="range" value={level} max={level * 2} />
    <input name="color" type="color" value={`#AA${level}`} />
    <input name="box" type="checkbox" checked={value === "b"} />
    {radios("abc", value)}
    <select name="one">{options("abc", value)}</select>
    <select name="many" multiple>
      {options("abc", value)}
    </select>
  </form>
);

export function controlCases(visit: Visit) {
  test("untouched controls follow the server, in their properties too", async () => {
    const { show, fields } = await stage(visit, everyControl("a", 1000));
    await show(everyControl("b", 4000));
    expect(await fields()).toBe(
      "text=b&area=b&number=4000&range=4000&color=#aa4000&box=on&radio=b&one=b&many=b",
    );
    await show(everyControl("c", 1500));
    expect(await fields()).toBe("text=c&area=c&number=1500&range=1500&color=#aa1500&radio=c&one=c&many=c");
  });

  test("edited controls keep their values, focused or not, and follow again once the server has them", async () => {
    const { page, show, fields } = await stage(visit, everyControl("a", 1000));
    const press = async (name: string, ...keys: string[]) => {
      await page.focus(`[name=${name}]`);
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("text", "End", "Backspace", "b");
    await press("area", "End", "Backspace", "b");
    await press("number", "ArrowUp");
    await press("range", "ArrowRight");
    await press("one", "ArrowDown");
    await page.click("[name=many] [value=b]");
    await page.click("[name=radio][value=b]");
    await page.click("[name=box]");
    const edited = "text=b&area=b&number=1001&range=1001&color=#aa2000&box=on&radio=b&one=b&many=b";
    await show(everyControl("c", 2000));
    expect(await fields()).toBe(edited);
    await show(everyControl("b", 1001));
    await show(everyControl("a", 3000));
    expect(await fields()).toBe("text=a&area=a&number=3000&range=3000&color=#aa3000&radio=a&one=a&many=a");
  });

  test("a half-typed number, an emptied field and a chosen file survive", async () => {
    const form = (value: number) => (
      <form>
        {value > 1 && <p>Saved</p>}
        <input name="number" type="number" value={value > 1 ? value : ""} />
        <input name="text" value={value} />
        <input name="file" type="file" class={`c${value}`} />
      </form>
    );
    const { page, show, fields } = await stage(visit, form(1));
    await page.$eval("[name=file]", (input) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["x"], "notes.txt"));
      input.files = transfer.files;
    });
    await page.focus("[name=text]");
    await page.keyboard.press("Delete");
    await page.focus("[name=number]");
    await page.keyboard.type("-");
    await show(form(2));
    await page.keyboard.type("7");
    expect(await fields()).toBe("number=-7&text=&file=notes.txt");
  });

  test("a choice stays while options and radios come and go around it, and falls back when it goes", async () => {
    const form = (values: string, chosen: string) => (
      <form>
        {radios(values, chosen)}
        <select name="one">{options(values, chosen)}</select>
      </form>
    );
    const { page, show, fields } = await stage(visit, form("abc", "a"));
    await page.click("[name=radio][value=b]");
    await page.focus("select");
    await page.keyboard.press("ArrowDown");
    await show(form("zabc", "z"));
    expect(await fields()).toBe("radio=b&one=b");
    await show(form("cbz", "z"));
    expect(await fields()).toBe("radio=b&one=b");
    await show(form("cz", "z"));
    expect(await fields()).toBe("radio=z&one=z");
  });

  test("the caret and selection stay in a field whose server value changes", async () => {
    const form = (value: string) => (
      <form>
        <input name="text" value={value} />
        <textarea name="area" value={value} />
      </form>
    );
    const { page, show, fields } = await stage(visit, form(""));
    for (const name of ["text", "area"]) {
      await page.focus(`[name=${name}]`);
      await page.keyboard.press("End");
      await page.evaluate(() => document.activeElement.select());
      await page.keyboard.type("one two three");
      await page.evaluate(() => document.activeElement.setSelectionRange(4, 7));
      await show(form(name));
      await page.keyboard.type("2");
    }
    expect(await fields()).toBe("text=one 2 three&area=one 2 three");
  });

  test("undo still takes back what was typed before a patch", async () => {
    const form = (value: string) => (
      <form>
        {value && <p>Saved</p>}
        <input name="text" value={value} />
      </form>
    );
    const { page, show, fields } = await stage(visit, form(""));
    await page.type("input", "a");
    await show(form("theirs"));
    await page.evaluate(() => document.execCommand("undo"));
    expect(await fields()).toBe("text=");
  });

  test("a draft stays with its field when others come before it, and a new key starts afresh", async () => {
    const form = (key: number, names: string[]) => (
      <div>
        <form key={key}>
          {names.map((name) => (
            <p>
              <input name={name} />
            </p>
          ))}
          <input id="note" name="note" />
        </form>
      </div>
    );
    const { page, show, fields } = await stage(visit, form(1, ["a", "b"]));
    for (const name of ["a", "note", "b"]) await page.type(`[name=${name}]`, name);
    await show(form(1, ["new", "b", "a"]));
    await page.keyboard.type("!");
    expect(await fields()).toBe("new=&b=b!&a=a&note=note");
    await show(form(2, ["new", "b", "a"]));
    expect(await fields()).toBe("new=&b=&a=&note=");
  });

  test("two lists with the same keys keep their drafts apart", async () => {
    const list = (name: string, keys: number[]) => (
      <ul>
        {keys.map((key) => (
          <li key={key}>
            {name} {key} <input name="note" />
          </li>
        ))}
      </ul>
    );
    const form = (first: number[]) => (
      <form>
        {list("task", first)}
        {list("user", [1, 2])}
      </form>
    );
    const { page, show, fields } = await stage(visit, form([1, 2]));
    for (const [index, input] of (await page.$$("input")).entries()) await input.type(String(index));
    await show(form([2]));
    expect(await fields()).toBe("note=1&note=2&note=3");
  });

  test("editable content follows the server until it is edited, and again once it is saved", async () => {
    const editor = (text: string) => (
      <div contenteditable="true" title={text}>
        <p>{text}</p>
      </div>
    );
    const { page, show, html } = await stage(visit, editor("a"));
    await show(editor("b"));
    await page.click("[contenteditable]");
    await page.keyboard.press("End");
    await page.keyboard.type("x");
    await show(editor("c"));
    await page.keyboard.type("y");
    expect(await html()).toBe('<div contenteditable="true" title="c"><p>bxy</p></div>');
    await show(editor("bxy"));
    await show(editor("d"));
    expect(await html("p")).toBe("<p>d</p>");
  });

  test("a select's options are not touched by a patch nearby or to its class", async () => {
    const form = (count: number, name: string) => (
      <form>
        {count > 1 && <b>New</b>}
        {count}
        <select class={name}>{options("abc", "b")}</select>
      </form>
    );
    const { page, show } = await stage(visit, form(1, "plain"));
    await page.$eval("select", (select) => {
      window.seen = [];
      const note = (records) => window.seen.push(...records.map((one) => one.attributeName ?? one.type));
      new MutationObserver(note).observe(select, {
        subtree: true,
        childList: true,
        attributes: true,
        characterData: true,
      });
    });
    await show(form(2, "plain"));
    await show(form(3, "loud"));
    expect(await page.evaluate(() => window.seen)).toEqual(["class"]);
  });

  test("fields named like a form's own properties don't break its patch", async () => {
    const names = [
      "id",
      "name",
      "action",
      "children",
      "remove",
      "contains",
      "closest",
      "matches",
      "elements",
    ];
    const form = (value: string) => (
      <form class={value}>
        {value === "b" && "Saved"}
        {names.map((name) => (
          <input name={name} value={value} />
        ))}
      </form>
    );
    const { page, show, fields } = await stage(visit, form("a"));
    await page.focus("[name=id]");
    await show(form("b"));
    expect(await fields()).toBe(names.map((name) => `${name}=b`).join("&"));
  });
}
