import assert from "node:assert/strict";
import { action } from "hono-live";
import { renderComponent } from "hono-live/testing";
import { h, type VNode } from "preact";
import { type Figures, median } from "../support/measure.ts";

const WARM_UP = 100;
const RUNS = 300;

function Card({ title, likes }: { title: string; likes?: number }): VNode {
  const button = h("button", { type: "button", onClick: Card.actions.like }, `${likes} likes`);
  return h("article", { class: "card" }, h("h2", null, title), h("p", null, "Some text"), button) as VNode;
}
Card.state = { likes: 0 };
Card.actions = { like: action(Card, ({ props, set }) => set({ likes: props.likes + 1 })) };

/** The median milliseconds of one warm test: render a live component, query it, and check its HTML. */
export default async function renderComponentTime(): Promise<Figures> {
  const times: number[] = [];
  for (let run = 0; run < WARM_UP + RUNS; run++) {
    const start = performance.now();
    const { html, getByText } = await renderComponent(h(Card, { title: `Card ${run}` }));
    assert.equal(getByText("0 likes").localName, "button");
    assert.ok(html.includes(`<h2>Card ${run}</h2>`));
    times.push(performance.now() - start);
  }
  return { renderComponentMs: median(times.slice(WARM_UP)) };
}
