import axe from "axe-core";
import type { Frame, Page } from "playwright-core";

/** What axe-core finds, one line for each element. It is evaluated, since the CSP would refuse a script tag. */
export async function violations(page: Page | Frame, options: axe.RunOptions & { within?: string } = {}) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  return page.evaluate(async ({ within = "html", ...given }) => {
    // A colour that is on its way to another has the wrong contrast.
    await Promise.allSettled(document.getAnimations().map((animation) => animation.finished));
    const found = await window.axe.run(within, { iframes: false, resultTypes: ["violations"], ...given });
    return found.violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 120)} ${failureSummary}`),
    );
  }, options);
}
