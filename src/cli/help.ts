export const HELP = `Usage: hono-live <command>

  new <folder>                              Make an app
  generate component <Name> [prop:type…]    Write a component, its test and its preview
  generate form                             Write the app's own form builder, to restyle

  -h, --help       Show this, or a command's options
  -v, --version    Show the version

"g" is short for "generate". Nothing is overwritten without --force.`;

export const NEW_HELP = `Usage: hono-live new <folder>

Makes an app on Hono, Drizzle and SQLite, with one live component, a migration, a test and reload on save.

  --package <spec>    Depend on this version or path of hono-live. Without it, the
                      copy that is running is packed into the app's vendor folder.
  --force             Write into a folder that is not empty, replacing files of the same name
  --dry-run           List the files and write nothing`;

const GENERATOR_OPTIONS = `  --dir <folder>                Where to write (default: src/components)
  --no-test, --no-preview       Leave that file out
  --force                       Replace files that exist
  --dry-run                     List the files and write nothing`;

export const COMPONENT_HELP = `Usage: hono-live generate component <Name> [prop:type…]

Writes a component, its test and its preview.

A prop is name:type, name?:type (optional) or name:type=default. The types are string (the default),
number, boolean, date, string[], number[], jsx, and choices such as small,large.

These make it live. All but --live may be repeated.
  --table <[prop:]table>        A row of a Drizzle table, kept current
  --state <name:type>           State that the server owns
  --client-state <name:type>    State that the browser keeps, with a control bound to it
  --action <name>               An action, with a button that runs it
  --live                        Live with none of those, for a component that runs a query

  --css                         A scoped stylesheet beside it
  --script                      A browser module beside it
  --schema <file>, --db <file>  What exports the tables and db, if --table can't find them
${GENERATOR_OPTIONS}

Examples:
  hono-live generate component Badge label tone:good,bad=good --css
  hono-live generate component TaskRow --table tasks --client-state open:boolean --action finish`;

export const FORM_HELP = `Usage: hono-live generate form

Writes form.tsx, the app's own form() made with createForm, with a stylesheet, a control
of its own, a test and a preview.

${GENERATOR_OPTIONS}`;
