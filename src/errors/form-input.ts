import { LiveError } from "../errors.ts";

const quoted = (name: string): string => JSON.stringify(name.length > 80 ? `${name.slice(0, 80)}…` : name);

export const tooManyFields = (limit: number): LiveError =>
  new LiveError("too-many-fields", `The form has more than ${limit} fields. Send it in smaller parts.`, 413);

export const fieldTooDeep = (name: string, limit: number): LiveError =>
  new LiveError(
    "field-too-deep",
    `The field ${quoted(name)} is nested more than ${limit} levels deep. Flatten the data.`,
    400,
  );

export const indexTooLarge = (name: string, limit: number): LiveError =>
  new LiveError(
    "index-too-large",
    `The field ${quoted(name)} has an index above ${limit}. Number rows from 0, and put ids in a field of the row.`,
    400,
  );

export const indexMissing = (name: string): LiveError =>
  new LiveError(
    "index-missing",
    `The field ${quoted(name)} doesn't say which row it belongs to. Give it an index, as in "items.0.text".`,
    400,
  );

export const badFormat = (): LiveError =>
  new LiveError(
    "bad-form-format",
    'The form declares an unknown locale or time zone. Use names such as "de-DE" and "Europe/Berlin".',
    400,
  );

export const badIntent = (): LiveError =>
  new LiveError("bad-form-intent", "The request asks for an unknown form operation. Reload the page.", 400);
