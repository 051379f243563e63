import { renderComponent } from "hono-live/testing";
import { expect, test } from "vitest";
import { scenarios } from "./previews.tsx";

const all = Object.entries(scenarios).flatMap(([component, named]) =>
  Object.entries(named).map(([name, Scenario]) => ({ component, name, Scenario })),
);

test.each(all)(
  "$component $name renders, and its ids are distinct and lead somewhere",
  async ({ Scenario }) => {
    const { container } = await renderComponent(<Scenario />);
    const values = (name) =>
      [...container.querySelectorAll(`[${name}]`)].map((each) => each.getAttribute(name));
    const ids = values("id");
    expect(container.children.length).toBeGreaterThan(0);
    expect(new Set(ids).size).toBe(ids.length);
    expect(ids).toEqual(
      expect.arrayContaining(["aria-labelledby", "popovertarget", "commandfor"].flatMap(values)),
    );
  },
);

test("the navigation bar offers a guest no profile, and marks a member's page", async () => {
  const { guest: Guest, signedIn: SignedIn } = scenarios.NavBar;
  expect((await renderComponent(<Guest />)).queryByText("Profile")).toBeNull();
  const { getByRole, getByText } = await renderComponent(<SignedIn />, { url: "/boards" });
  expect(getByRole("link", { current: "page" }).textContent).toBe("Boards");
  expect(getByText("Profile").getAttribute("href")).toBe("/profile");
});
