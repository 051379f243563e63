import { action, viewer } from "hono-live";
import { expect, test } from "vitest";
import { sender } from "../../support/wire.ts";
import { sharedParts, shows } from "./shared.fixture.tsx";

const JOIN = "insert into members values (1, 'ann'), (1, 'bob')";

test("`authorize` runs for each viewer, and follows lost and gained access", async () => {
  const { Row, task, sql, build, isMember, renders, fetches } = sharedParts();
  Row.authorize = ({ task }) => isMember(task.projectId);
  sql(JOIN);
  const { visitAs, errors } = build(() => <Row task={task(1)} />);
  const pages = [await visitAs("ann"), await visitAs("bob"), await visitAs("cy")];
  for (const [statement, ...titles] of [
    ["update tasks set title = 'x'", "x", "x", null],
    ["delete from members where user_id = 'bob'", "x", null, null],
    ["insert into members values (1, 'cy'), (2, 'cy')", "x", null, "x"],
    ["update tasks set title = 'y'", "y", null, "y"],
    ["update tasks set project_id = 2", null, null, "y"],
    // Its `authorize` now reads the other project's members.
    ["delete from members where project_id = 2", null, null, null],
  ]) {
    sql(statement);
    for (const [index, page] of pages.entries()) {
      await shows(page).toEqual(titles[index] ? [titles[index]] : []);
      await page.idle();
    }
    if (statement.includes("'x'")) expect(fetches.filter((name) => name !== "cy")).toEqual([]);
  }
  expect(renders).toEqual(["a", "x", "y", "y"]);
  expect(errors).toEqual([]);
});

test.each(["its own", "an ancestor's"])(
  "what is committed along with the loss of %s `authorize` never goes down that viewer's stream",
  async (whose) => {
    const { Row, task, sql, build, isMember } = sharedParts();
    const Team = () => (
      <div>
        <Row task={task(1)} />
      </div>
    );
    (whose === "its own" ? Row : Team).authorize = () => isMember(1);
    sql(JOIN);
    const { app } = build(() => <Team />, { components: { Team } });
    const [ann, bob] = await Promise.all(
      ["ann", "bob"].map(async (name) => {
        const wire = sender(app, { viewer: name });
        const { instances } = await wire.load();
        const { messages } = await wire.listen([instances[1]]);
        await expect.poll(() => messages.length).toBe(1);
        return { wire, row: instances[1], heard: () => JSON.stringify(messages) };
      }),
    );
    sql("begin; update tasks set title = 'secret'; delete from members where user_id = 'bob'; commit");
    await expect.poll(ann.heard).toContain("secret");
    await expect.poll(bob.heard).toContain("stale");
    expect((await bob.wire.render(bob.row)).html).toBe("<!---->");
    expect(bob.heard()).not.toContain("secret");
  },
);

test("an `authorize` that hangs or throws for one viewer holds up no other, and shows that one nothing new", async () => {
  const { Row, task, sql, build } = sharedParts();
  let release = () => {};
  const hang = new Promise((resolve) => {
    release = () => resolve(true);
  });
  Row.authorize = ({ task }) => {
    if (task.title === "a" || viewer().id === "ann") return true;
    if (viewer().id === "slow") return hang;
    throw new Error("No answer");
  };
  const { visitAs, errors } = build(() => <Row task={task(1)} />);
  const [slow, broken, ann] = [await visitAs("slow"), await visitAs("broken"), await visitAs("ann")];
  sql("update tasks set title = 'z'");
  await shows(ann).toEqual(["z"]);
  await expect.poll(() => errors[0]?.message).toBe("No answer");
  for (const page of [slow, broken]) await shows(page).toEqual(["a"]);
  release();
  await shows(slow).toEqual(["z"]);
});

test("its actions run as the viewer who clicked, behind `authorize`, also once a push has offered them", async () => {
  const { task, sql, build, Row } = sharedParts();
  const Claim = ({ task }) => (
    <p>
      {task.done ? (
        <button type="button" onClick={Claim.actions.claim}>
          {task.title}
        </button>
      ) : (
        "closed"
      )}
    </p>
  );
  Object.assign(Claim, { shared: true, subscribesTo: Row.subscribesTo });
  Claim.authorize = (_props, { action }) => !action || viewer().id !== "guest";
  Claim.actions = { claim: action(Claim, () => sql(`update tasks set title = title || ' ${viewer().id}'`)) };
  const { app, visitAs } = build(() => <Claim task={task(1)} />, { components: { Claim } });
  const [ann, guest] = [await visitAs("ann"), await visitAs("guest")];
  const early = sender(app, { viewer: "early" });
  const [handle] = (await early.load()).instances;
  await early.act(handle, "claim");
  expect(task(1).title).toBe("a");

  sql("update tasks set done = 1");
  await guest.click(await guest.findByRole("button"));
  await ann.click(await ann.findByRole("button"));
  for (const page of [ann, guest]) await shows(page).toEqual(["a ann"]);
});
