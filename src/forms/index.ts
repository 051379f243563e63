export { type Choices, timeZones, weekdays } from "./choices.ts";
export { createForm, form } from "./form.ts";
export { type ParsedForm, parseForm } from "./parse-form.ts";
export { parts } from "./parts/index.ts";
export type { FieldInfo, Form, FormPartProps, Translate } from "./types.ts";
