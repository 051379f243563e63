import { own } from "./names.ts";

/** The English for each message. An app's `translate` gets the key, prefixed with `error.`. */
const ENGLISH = {
  required: "Fill in this field",
  requiredChoice: "Choose an option",
  requiredFile: "Choose a file",
  requiredTick: "Tick this box to continue",
  invalid: "Check this value",
  text: "Enter text",
  number: "Enter a number, such as {example}",
  integer: "Enter a whole number",
  wholeDigits: "Enter a whole number, in digits only",
  digits: "Enter a number with fewer digits",
  boolean: "Choose yes or no",
  choice: "Choose one of the options",
  date: "Enter a real date as year-month-day, such as 2026-03-27",
  dateParts: "Choose every part",
  dateUnreal: "Choose a date that exists",
  time: "Enter a time, such as 14:30",
  datetime: "Enter a date and time, such as 2026-03-27 14:30",
  zone: "Add an offset to this time, such as 2026-03-27T14:30+01:00",
  skippedTime: "Choose another time: clocks in {timeZone} skip this one",
  unreadNumber: "Enter a number",
  unreadDate: "Enter a complete date that exists",
  unreadTime: "Enter a complete time",
  phone: "Enter a number with its country code, such as +44 20 7946 0000",
  email: "Enter an email address, such as name@example.com",
  url: "Enter a web address, such as https://example.com",
  pattern: "Use the expected format",
  startsWith: "Start with “{text}”",
  endsWith: "End with “{text}”",
  includes: "Include “{text}”",
  minLength: "Use at least {min} characters",
  maxLength: "Use at most {max} characters",
  length: "Use exactly {length} characters",
  min: "Enter {min} or more",
  max: "Enter {max} or less",
  above: "Enter more than {min}",
  below: "Enter less than {max}",
  step: "Enter a multiple of {step}",
  minDate: "Enter {min} or later",
  maxDate: "Enter {max} or earlier",
  after: "Enter a date after {min}",
  before: "Enter a date before {max}",
  minItems: "Choose or add at least {min}",
  maxItems: "Choose or add at most {max}",
  minSize: "Choose a file of at least {min}",
  maxSize: "Choose a file of at most {max}",
  fileType: "Choose a file of type {types}",
} as const;

export type Values = Record<string, string | number>;

/** A message for the user. Those that the author wrote have no key. */
export interface Message {
  message: string;
  key?: string;
  values?: Values;
}

export function fill(template: string, values: Values = {}): string {
  return template.replace(/\{(\w+)\}/g, (whole, name) =>
    Object.hasOwn(values, name) ? String(values[name]) : whole,
  );
}

export function say(key: keyof typeof ENGLISH, values?: Values): Message {
  return { message: fill(ENGLISH[key], values), key, ...(values && { values }) };
}

/** A message's English with its `{placeholders}` still in it. */
export const wordingOf = (key: string): string | undefined => own<string>(ENGLISH, key);
