import { mkdtemp, rm, utimes, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { action } from "hono-live";
import { expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { createApp } from "../../support/app.tsx";
import { idle, listen, open, text } from "../harness.ts";
import { control, entries, file, formSite, gate, messages, requestsOf, WAYS } from "./site.fixture.tsx";

const schema = z.object({
  title: z.string().min(1),
  cover: z.file().mime(["image/png"]).max(2000).optional(),
  papers: z.array(z.file()).max(2),
});
const fields = (f) => ["title", "cover", "papers"].map((name) => <f.Field name={name} />);
const png = (size) => file("cover.png", "x".repeat(size), "image/png");

/** Made in the page, since sending megabytes there is slow. */
const chooseLarge = (page, size) =>
  control(page, "papers").evaluate((input, size) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(size)], "big"));
    input.files = transfer.files;
  }, size);

const contents = (files) => Promise.all(files.map(async (one) => `${one.name}: ${await one.text()}`));

test("the selection survives a patch and another field's error, and travels only with a submit", async () => {
  const { page, patch, save, saved } = await formSite({ schema, fields, formProps: { validate: "blur" } });
  const requests = requestsOf(page);
  await control(page, "papers").setInputFiles([file("a.txt", "one\r\n"), file("b.txt", "")]);
  await control(page, "title").focus();
  await control(page, "title").blur();
  await expect.poll(() => messages(page)).toEqual({ title: "Fill in this field" });
  await patch();
  expect(await save()).toBe(422);
  await control(page, "title").fill("Report");
  await save();
  expect(requests.map((request) => request.intent?.type ?? request)).toEqual([
    "validate",
    "multipart",
    "multipart",
  ]);
  expect(await contents(saved[0].papers)).toEqual(["a.txt: one\r\n", "b.txt: "]);
  expect(await entries(page)).toEqual(["title=", "cover=", "papers="]);
});

test.each(WAYS)(
  "type, size and number come from the schema, and an empty picker is no file: %s",
  async (way) => {
    const { page, save, saved } = await formSite({ way, schema, fields, values: { title: "Report" } });
    expect(await control(page, "cover").getAttribute("accept")).toBe("image/png");
    await control(page, "cover").setInputFiles(file("notes.txt"));
    await control(page, "papers").setInputFiles(["a", "b", "c"].map((name) => file(name)));
    await save();
    expect(await messages(page)).toEqual({
      cover: "Choose a file of type PNG",
      papers: "Choose or add at most 2",
    });
    await control(page, "cover").setInputFiles(png(2001));
    await control(page, "papers").setInputFiles([]);
    await save();
    expect(await messages(page)).toEqual({ cover: "Choose a file of at most 2 kB" });
    await control(page, "cover").setInputFiles(png(2000));
    await control(page, "papers").setInputFiles([file("a"), file("b")]);
    await save();
    await save();
    expect(saved.map(({ cover, papers }) => [cover?.size, papers.length])).toEqual([
      [2000, 2],
      [undefined, 0],
    ]);
  },
);

test("a file's own error appears on its field, also when it is one of several", async () => {
  const { page, save } = await formSite({
    schema: z.object({ papers: z.array(z.file().max(3).mime("text/plain")) }),
    fields: (f) => [<f.Field name="papers" />],
  });
  await control(page, "papers").setInputFiles([
    file("a", "abc"),
    file("b", "abcd"),
    file("c", "", "text/csv"),
  ]);
  await save();
  expect(await messages(page)).toEqual({
    papers: "b: Choose a file of at most 3 bytes c: Choose a file of type TXT",
  });
});

test.each(WAYS.slice(0, 2))("files over limits.uploadBytes are refused by its name: %s", async (way) => {
  const { page, save, saved, errors } = await formSite({
    way,
    schema,
    fields,
    app: { limits: { uploadBytes: 1000, bodyBytes: 20_000 } },
  });
  await control(page, "title").fill("Kept");
  // Just over, and so far over that it is refused before it has arrived.
  for (const size of [1001, 8_000_000]) {
    await chooseLarge(page, size);
    expect(await save()).toBe(413);
    await text(page, "body").toContain("limits.uploadBytes (1000)");
    if (way !== "live") await page.goBack();
    expect(await control(page, "title").inputValue()).toBe("Kept");
  }
  await control(page, "papers").setInputFiles(file("fits", "x".repeat(1000)));
  await save();
  expect([saved.length, errors]).toEqual([1, []]);
});

test("an upload shows its progress, and cancelling it keeps the form as it was", async () => {
  const held = gate();
  const arrived = [];
  const setup = (app) =>
    app.use("/_live/action", async (_, next) => {
      await held.wait();
      await next();
      arrived.push(_.res.status);
    });
  const { page, save, saved, errors } = await formSite({ schema, fields, app: { setup } });
  await control(page, "title").fill("Report");
  // More than the sockets hold, so the upload stalls while the server isn't reading.
  await chooseLarge(page, 24_000_000);
  await page.click("#save");
  const bar = page.getByRole("progressbar");
  await expect.poll(() => bar.evaluate((element) => element.value)).toBeGreaterThan(0);
  expect(await bar.evaluate((element) => element.value)).toBeLessThan(1);
  expect(await bar.getAttribute("aria-label")).toBe("Uploading Papers");

  await page.getByRole("button", { name: "Cancel upload" }).click();
  await idle(page);
  expect(await page.locator("progress:visible, [data-live-toast], [aria-busy]").count()).toBe(0);
  expect(await entries(page)).toEqual(["title=Report", "cover=", "papers=big"]);
  held.open();
  await expect.poll(() => arrived).toEqual([400]);
  expect(await save()).toBe(200);
  expect([saved.map(({ papers }) => papers[0].size), errors]).toEqual([[24_000_000], []]);
});

test("once a file has arrived, the action can no longer be cancelled", async () => {
  const held = gate();
  const { page } = await formSite({ schema, fields, values: { title: "Report" }, run: held.wait });
  await control(page, "papers").setInputFiles(file("a"));
  await page.click("#save");
  await held.reached;
  await expect.poll(() => page.getByRole("button", { name: "Cancel upload" }).count()).toBe(0);
  expect(await page.getByRole("progressbar").count()).toBe(1);
  held.open();
  await idle(page);
  expect(await page.getByRole("progressbar").count()).toBe(0);
});

test("a picker outside a form sends its file as it is chosen", async () => {
  function Avatar({ shown }) {
    return (
      <p>
        <input type="file" name="photo" onChange={Avatar.actions.pick} />
        <output>{shown}</output>
      </p>
    );
  }
  Avatar.state = { shown: "" };
  Avatar.actions = {
    pick: action(Avatar, z.object({ photo: z.file() }), async ({ params, set }) =>
      set({ shown: await params.photo.text() }),
    ),
  };
  const page = await open(
    (await listen(createApp({ components: { Avatar }, page: () => <Avatar /> }).app)).url,
  );
  await control(page, "photo").setInputFiles(file("me.txt"));
  await text(page, "output").toBe("hello");
});

test("a file that was saved again after it was chosen is named, and can be chosen again", async () => {
  const folder = await mkdtemp(join(tmpdir(), "hono-live-upload-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const path = join(folder, "list.csv");
  await writeFile(path, "first");
  await utimes(path, 1000, 1000);
  const { page, save, saved } = await formSite({ schema, fields });
  await control(page, "papers").setInputFiles(path);
  await control(page, "title").fill("x");
  // The browser notes the file's date when it first looks at it.
  await page.locator("form").evaluate((form) => form.elements.papers.files[0].size);
  await writeFile(path, "the second");
  await page.click("#save");
  await text(page, "[data-live-toast]").toBe("“list.csv” has changed or moved. Choose it again.");
  await control(page, "papers").setInputFiles(path);
  await save();
  expect(await contents(saved[0].papers)).toEqual(["list.csv: the second"]);
});
