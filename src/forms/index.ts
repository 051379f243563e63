export { type Choices, timeZones, weekdays } from "./choices.ts";
export { createForm, type FormBuilder, form } from "./form.ts";
export { type ParsedForm, parseForm } from "./parse-form.ts";
export { parts } from "./parts/index.ts";
export type { FieldInfo, Form, FormPartProps } from "./types.ts";
