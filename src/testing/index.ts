export type { Page } from "./page.ts";
export { type Rendered, type RenderOptions, renderComponent } from "./render-component.ts";
export { type VisitOptions, visit } from "./visit.ts";
