const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const STRING = String.raw`"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|\`(?:\\[^]|[^\`\\])*\``;
// A slash starts a regular expression where no value can have just ended.
const PATTERN = String.raw`(?:[(,=:[!&|?;{>]|\breturn)\s*/(?![/*])(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+/`;
const IMPORT = String.raw`(?<![\w$.])(from\s*|import\s*(?:\(\s*)?)(["'])(\.\.?/[^"'\n]+)\2(?!\s*\+)`;

// The first three are matched only to be passed over.
const TOKEN = new RegExp(`${COMMENT}|${STRING}|${PATTERN}|${IMPORT}`, "g");

/** Replaces the path of each relative import in a module: static, re-exported, or dynamic with a plain string. */
export const replaceImports = (source: string, replace: (path: string) => string): string =>
  source.replace(TOKEN, (token, keyword?: string, _quote?: string, path?: string) =>
    path ? `${keyword}"${replace(path)}"` : token,
  );
