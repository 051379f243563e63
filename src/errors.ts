// The errors of the core. Those of the other entry points, and of form input, are in errors/.

/** An error raised by the library. `status` is set when the cause is a request, not the app's code. */
export class LiveError extends Error {
  override name = "LiveError";

  constructor(
    readonly code: string,
    message: string,
    readonly status?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
    // With this, Hono answers a route that throws it as it does an `HTTPException`.
    if (status) Object.assign(this, { getResponse: () => new Response(message, { status }) });
  }
}

/**
 * A message for the user, thrown from an action. With `field`, a form shows it beside that field.
 *
 * @example throw new ActionError("That name is taken.", { field: "name" });
 */
export class ActionError extends Error {
  override name = "ActionError";
  readonly field: string | undefined;

  constructor(message: string, options: { field?: string } = {}) {
    super(message);
    this.field = options.field;
  }
}

// Setting up

export const badSecret = (): LiveError =>
  new LiveError(
    "bad-secret",
    "createLive needs a secret of 32 characters or more, or a list of them. Make one with `openssl rand -base64 32` and give every server the same.",
  );

export const badOption = (option: string, expected: string): LiveError =>
  new LiveError("bad-option", `${option} must be ${expected}.`);

export const unknownOption = (option: string, known: readonly string[]): LiveError =>
  new LiveError("unknown-option", `${option} is not an option. Use one of: ${known.join(", ")}.`);

export const noMiddleware = (component: string): LiveError =>
  new LiveError(
    "no-middleware",
    `${component} is live, but this request did not pass through the middleware. Put app.use(live.middleware()) before the route.`,
  );

export const exactMount = (pattern: string): LiveError =>
  new LiveError(
    "exact-mount",
    `The middleware is mounted on "${pattern}" alone, so it never gets its own requests. Mount it on all that is below: app.use("${pattern.replace(/\/$/, "")}/*", live.middleware()).`,
  );

export const pathTaken = (path: string): LiveError =>
  new LiveError(
    "path-taken",
    `The middleware of another createLive already serves ${path}. Give each its own: live.middleware({ path: "/_other" }).`,
  );

export const noSource = (usedBy: string): LiveError =>
  new LiveError(
    "no-source",
    `${usedBy} needs a database, but there is no source. Add one: createLive({ source: sqlite(db, schema) }).`,
  );

export const missingAsset = (kind: string, file: string, cause: unknown): LiveError =>
  new LiveError(
    "missing-asset",
    `${kind}() could not read ${file}. Check the name, and that the build copies the file beside the module that names it.`,
    undefined,
    { cause },
  );

export const notJavaScript = (file: string): LiveError =>
  new LiveError(
    "not-javascript",
    `script() would send ${file} to browsers as it is, and they can't run it. Write it as a .js module, or name the file that your build makes from it.`,
  );

export const importCycle = (files: readonly string[]): LiveError =>
  new LiveError(
    "import-cycle",
    `script() names each file by its content, so its imports can't form a circle: ${files.join(" imports ")}. Move what they share to a file of its own.`,
  );

export const cssSyntax = (name: string, token: string, line: number, problem: string): LiveError =>
  new LiveError("css-syntax", `The CSS of ${name} has a ${token} on line ${line} that ${problem}.`);

// Declaring components

export const notRegistered = (component: string, why: string): LiveError =>
  new LiveError(
    "not-registered",
    `${component} ${why} but is not registered. Add it to createLive({ components }).`,
  );

export const registeredTwice = (first: string, second: string): LiveError =>
  new LiveError(
    "registered-twice",
    `${first} and ${second} are the same component. List it once in createLive({ components }).`,
  );

export const wrappedComponent = (component: string): LiveError =>
  new LiveError(
    "wrapped-component",
    `${component} is live, so it can't be made with memo() or used with forwardRef(). Neither does anything on the server: use the function itself.`,
  );

export const unknownStatic = (component: string, name: string, nearest: string): LiveError =>
  new LiveError(
    "unknown-static",
    `${component}.${name} is not a static of live components. Did you mean ${component}.${nearest}? If not, move it off the component.`,
  );

export const badStatic = (component: string, name: string, expected: string): LiveError =>
  new LiveError("bad-static", `${component}.${name} must be ${expected}.`);

export const propNamedTwice = (component: string, prop: string): LiveError =>
  new LiveError(
    "prop-named-twice",
    `${component} names "${prop}" in more than one of subscribesTo, state and clientState. Keep it in one.`,
  );

export const notShareable = (component: string, what: string): LiveError =>
  new LiveError(
    "not-shareable",
    `${component} is shared, so its HTML is the same for everyone, but it uses ${what}. Move that to a component that is not shared, or remove ${component}.shared.`,
  );

// Rendering

export const outsideRender = (name: string): LiveError =>
  new LiveError(
    "outside-render",
    `${name} works only inside a render, authorize or an action. Render with live.render or live.html; in a route, read Hono's context instead.`,
  );

export const foreignJsx = (from: string): LiveError =>
  new LiveError(
    "foreign-jsx",
    `${from} Hono's JSX or HTML, which Preact would render as nothing. Start its file with /** @jsxImportSource preact */, or set "jsxImportSource": "preact" in tsconfig.json.`,
  );

export const badRoot = (component: string): LiveError =>
  new LiveError(
    "bad-root",
    `${component} must return one element or null, and so must its placeholder and errorFallback. Wrap what it returns in one element.`,
  );

export const documentRoot = (component: string, tag: string): LiveError =>
  new LiveError(
    "document-root",
    `${component} is live and returns <${tag}>, which can't be patched. Make the layout a plain component, and put live ones inside <body>.`,
  );

export const unsealable = (component: string, where: string, cause: Error): LiveError =>
  new LiveError(
    "unsealable",
    `${component}'s ${where} can't be sealed into a token (${cause.message}). Use plain data, Date, Map, Set, bigint or an action, or pass an id and look the thing up.`,
    undefined,
    { cause },
  );

export const badRow = (component: string, prop: string, fault: string): LiveError =>
  new LiveError(
    "bad-row",
    `${component}'s "${prop}" prop ${fault}, so a re-render would differ. Pass the table's whole row, and anything else as another prop.`,
  );

export const badProps = (component: string, faults: string): LiveError =>
  new LiveError("bad-props", `${component} got props that its propsSchema refuses: ${faults}`);

export const plainHandler = (tag: string, prop: string): LiveError =>
  new LiveError(
    "plain-handler",
    `<${tag} ${prop}> was given a plain function, which could never run: no component code goes to the browser. Use an action, toggle, assign or a script.`,
  );

export const notAnEvent = (tag: string, prop: string): LiveError =>
  new LiveError(
    "not-an-event",
    `<${tag} ${prop}> was given an action or a function, but only an event prop runs one. Use <form onSubmit={save}>, or onClick on a button.`,
  );

export const actionCalled = (): LiveError =>
  new LiveError(
    "action-called",
    "An action was called as a function. Put it in an event prop (onClick={save}, or save.with({ … })), or queue it from another action with call(action, params).",
  );

export const unlistedAction = (component: string): LiveError =>
  new LiveError(
    "unlisted-action",
    `An action of ${component} is used but not listed. Add it to ${component}.actions.`,
  );

export const noOwner = (owner: string): LiveError =>
  new LiveError(
    "no-owner",
    `An action or the client state of ${owner} is used outside it. Use it in ${owner} or in a component that ${owner} renders; JSX passed to ${owner} belongs to the component that wrote it.`,
  );

export const unknownState = (component: string, key: string, statics: string): LiveError =>
  new LiveError("unknown-state", `${component} has no state named "${key}". Declare it in ${statics}.`);

export const badClientState = (component: string, key: string): LiveError =>
  new LiveError(
    "bad-client-state",
    `${component}.clientState.${key} has no value that its schema accepts as JSON. Give the schema a .default(), and use text, numbers, booleans, or lists and objects of them.`,
  );

export const badArgument = (call: string, expected: string): LiveError =>
  new LiveError("bad-argument", `${call} needs ${expected}.`);

export const badStream = (usedBy: string): LiveError =>
  new LiveError(
    "bad-stream",
    `${usedBy} names a stream with something other than a string or an array of strings and numbers. Check for an undefined part; for a row, use its id.`,
  );

export const badList = (fault: string): LiveError => new LiveError("bad-list", `LiveList ${fault}.`);

export const callNeedsScript = (component: string, action: string): LiveError =>
  new LiveError(
    "call-needs-script",
    `A form that was posted with JavaScript off could not call() ${component}.actions.${action}. Pass that action to the form's component as a prop, and end any chain of calls.`,
  );

export const unsafeRedirect = (url: string): LiveError =>
  new LiveError(
    "unsafe-redirect",
    `redirect refused ${JSON.stringify(url)}. Give it a path on this site, or a URL object for another http or https origin.`,
  );

export const refusedClientState = (component: string, key: string): LiveError =>
  new LiveError(
    "refused-client-state",
    `set() gave "${key}" a value that ${component}.clientState.${key} refuses, or that is not JSON. Check the value first, and throw an ActionError if it is the user's.`,
  );

export const nothingToRefresh = (): LiveError =>
  new LiveError(
    "nothing-to-refresh",
    "every() is used outside any live component, so there is nothing to re-render. Add the component that uses it to createLive({ components }).",
  );

export const asyncPropsSchema = (component: string): LiveError =>
  new LiveError(
    "props-schema",
    `${component}.propsSchema has an async check or transform, but props are checked synchronously. Do that work in the component, which may be async.`,
  );

// Requests

export const badRequest = (fault: string): LiveError =>
  new LiveError("bad-request", `The request is malformed: ${fault}. Reload the page.`, 400);

export const outdated = (): LiveError =>
  new LiveError(
    "outdated",
    "The page's token has expired or was changed, or belongs to another viewer, version or path. Reload the page.",
    409,
  );

export const foreignOrigin = (): LiveError =>
  new LiveError(
    "foreign-origin",
    "The request came from another origin. If that is this app's public origin, add it to createLive({ origins }).",
    403,
  );

export const notOffered = (): LiveError =>
  new LiveError("not-offered", "That action is not available here. Reload the page.", 403);

export const repeated = (): LiveError =>
  new LiveError(
    "repeated",
    "The connection was lost, and this may have been saved. Check before you try again.",
    409,
  );

export const notFound = (): LiveError =>
  new LiveError("not-found", "There is nothing at this path. Reload the page.", 404);

export const streamElsewhere = (): LiveError =>
  new LiveError("stream-elsewhere", "This server does not hold that stream. Open a new one.", 404);

export const overLimit = (key: string, limit: number, status: 413 | 429 | 503): LiveError =>
  new LiveError("over-limit", `The request is over limits.${key} (${limit}).`, status);

export const closed = (): LiveError =>
  new LiveError("closed", "The server is shutting down. Try again in a moment.", 503);
