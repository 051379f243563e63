import { LiveError } from "../errors.ts";

export const unknownField = (name: string, known: string[]): LiveError =>
  new LiveError(
    "unknown-field",
    `The form's schema has no field "${name}". Add it to the schema, or use one of: ${known.join(", ")}.`,
  );

export const noSchema = (): LiveError =>
  new LiveError(
    "form-without-schema",
    "form() got an action with no schema, so it has no fields. Declare it as action(Owner, z.object({ … }), run).",
  );

export const noUrl = (): LiveError =>
  new LiveError(
    "form-without-url",
    'form() got a schema and nowhere to send it. Pass { url: "/path" }, or pass an action instead.',
  );

export const unknownFormat = (locale: string | undefined, timeZone: string | undefined): LiveError =>
  new LiveError(
    "unknown-form-format",
    `The form's locale (${locale}) or time zone (${timeZone}) is unknown. Use names such as "de-DE" and "Europe/Berlin".`,
  );

export const unknownControl = (name: string, control: string): LiveError =>
  new LiveError(
    "unknown-control",
    `The field "${name}" asks for the control "${control}". Use a built-in one, or add it to createForm({ components }).`,
  );

export const noControl = (name: string): LiveError =>
  new LiveError(
    "no-control",
    `No single control can edit "${name}". Name a field inside it, repeat it with f.Each, or give it choices.`,
  );

export const noChoices = (name: string): LiveError =>
  new LiveError(
    "no-choices",
    `The field "${name}" has nothing to choose from. Pass choices, or make it an enum.`,
  );

export const notAList = (name: string): LiveError =>
  new LiveError("not-a-list", `f.Each needs an array, and "${name}" isn't one. Use f.Field for it.`);

export const validateNeedsAction = (): LiveError =>
  new LiveError(
    "validate-needs-action",
    "<f.Form validate> checks through an action, and this form posts to a URL. Remove validate, or pass form() an action.",
  );

export const notAForm = (cause: unknown): LiveError =>
  new LiveError(
    "not-a-form",
    "The request's body isn't a readable form. Send it as application/x-www-form-urlencoded or multipart/form-data.",
    400,
    { cause },
  );
