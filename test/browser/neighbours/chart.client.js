import { Component, h, render } from "../../../node_modules/preact/dist/preact.mjs";

class Chart extends Component {
  state = { reversed: false };

  componentWillUnmount() {
    window.unmounted = true;
  }

  render({ points }, { reversed }) {
    const onClick = () => this.setState({ reversed: !reversed });
    return h("button", { onClick }, (reversed ? points.toReversed() : points).join(" "));
  }
}

export default function mount(root, { signal }) {
  const draw = () => render(h(Chart, { points: JSON.parse(root.dataset.points) }), root);
  draw();
  document.addEventListener("live:patched", ({ target }) => target.contains(root) && draw(), { signal });
  signal.addEventListener("abort", () => render(null, root));
}
