import { loadPeers } from "./peers.ts";

export type { Page } from "./page.ts";
export { type Rendered, type RenderOptions, renderComponent } from "./render-component.ts";
export { type VisitOptions, visit } from "./visit.ts";

// happy-dom keeps the timers that it finds as it loads, so it must load before a test can fake them.
// If it is missing, the first call says so.
await loadPeers().catch(() => {});
