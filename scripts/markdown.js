const FENCE = /^( *)```(\w*).*\n([\s\S]*?)^\1```/gm;

/** The fenced blocks of a page. `name` is from a first line such as `// card.tsx`. */
export function blocksOf(markdown) {
  return [...markdown.matchAll(FENCE)].map(({ 2: language, 3: code, index }) => ({
    language,
    code,
    line: markdown.slice(0, index).split("\n").length,
    name: /^ *\/\/ ([\w./-]+\.(?:tsx?|js))\n/.exec(code)?.[1],
  }));
}

const proseOf = (markdown) => markdown.replace(FENCE, "");

export function linksOf(markdown) {
  const prose = proseOf(markdown).replace(/`[^`\n]*`/g, "code");
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target);
}

/** The fragments that GitHub gives a page's headings. */
export function anchorsOf(markdown) {
  return [...proseOf(markdown).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}
