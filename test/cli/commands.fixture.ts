/** Text that would break out of a string, a template, a comment or JSX if it were pasted into source. */
export const ODD_TEXT = `"'\`\${x} */ </p> &amp; {y} \\n \u2028\u202e $& 日本語`;

/** Command lines that between them reach every part of the generators' output, for a new app's schema. */
export const GENERATOR_COMMANDS = [
  ["component", "Divider"],
  ["component", "Badge", "label", "tone:good,bad=good", "size?:small|large", "children", "--css", "--script"],
  ["component", "Facts", "n:number=-1.5", "on:boolean=false", "at?:date", "ids:number[]", "footer?:jsx"],
  ["component", "TaskRow", "--table", "tasks", "--client-state", "open:boolean", "--action", "finish,delete"],
  ["component", "Table", "--table", "tasks:tasks", "--table", "other:tasks", "--dir", "src/components/deep"],
  [
    ...["component", "Counter", "step:number", "--state", "count:number=5", "--state", "log:string[]"],
    ...["--state", "mode:up,down", "--client-state", "query", "--client-state", "page:number=1"],
  ],
  ["component", "Größe", `höhe=${ODD_TEXT}`, `kind:${ODD_TEXT},b`, "--client-state", `pick:${ODD_TEXT},b`],
  ["component", `A${"VeryLong".repeat(9)}Name`, `a${"VeryLong".repeat(9)}Prop:string[]`, "--action", "go"],
  [
    "component",
    "Member",
    "role:admin,guest",
    "id",
    "name",
    "lang",
    "scope",
    "tabIndex:number",
    "autoFocus:boolean",
    "accessKey",
    "style",
    "options",
  ],
  ["component", "Record", "--table", "tasks"],
  ["form"],
].map((args) => ["generate", ...args]);
