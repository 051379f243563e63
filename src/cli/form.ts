import { badUsage } from "../errors/cli.ts";
import { GENERATOR_OPTIONS, parse } from "./arguments.ts";
import { deliver } from "./generate.ts";
import { findProject } from "./project.ts";
import { indent, paragraphs } from "./text.ts";

const COMMAND = "generate form";

const BUILDER = `import { css } from "hono-live";
import { createForm, type FormPartProps, parts } from "hono-live/forms";
import { mergeProps } from "hono-live/ui";

// A component with a part's name replaces that part in every form. \`parts\` holds the built-in ones.
function Form(props: FormPartProps<"Form">) {
  return <parts.Form {...props} />;
}
Form.css = css(new URL("./form.css", import.meta.url));

function Submit(props: FormPartProps<"Submit">) {
  return <parts.Submit {...mergeProps({ class: "submit" }, props)} />;
}

// Any other name adds a control: <f.Field name="price" as="Amount" unit="kg" />
function Amount({ f, name, unit }: FormPartProps & { unit: string }) {
  const { attributes, data, value, required } = f.field(name);
  const format = { maximumFractionDigits: 20, useGrouping: false };
  const text = typeof data === "number" ? data.toLocaleString(f.locale ?? "en", format) : value;
  return (
    <span class="amount">
      <input {...attributes} inputmode="decimal" required={required} value={text} /> {unit}
    </span>
  );
}

/** The app's own \`form\`. createForm also takes \`locale\`, \`timeZone\` and \`translate\`. */
export const form = createForm({ components: { Form, Submit, Amount } });`;

const STYLESHEET = `/* These rules reach the inside of the app's forms alone. :scope is the form element. */
:scope {
  --danger: light-dark(#b91c1c, #fca5a5);
  display: grid;
  gap: 1rem;
  max-width: 32rem;
}

input,
select,
textarea,
button {
  box-sizing: border-box;
  max-width: 100%;
  padding: 0.5rem 0.75rem;
  border: 1px solid #8b8f9c;
  border-radius: 0.5rem;
  font: inherit;
}

p,
ul {
  margin: 0.25rem 0 0;
}

fieldset {
  margin: 0;
  padding: 0;
  border: 0;
}

[data-part="field"] > :is(label, legend):first-child {
  display: block;
  margin-bottom: 0.25rem;
  font-weight: 600;
}

[data-part="field"] > label + :is(input, select, textarea) {
  width: 100%;
}

[data-part="row"] {
  display: flex;
  flex-wrap: wrap;
  align-items: end;
  gap: 1rem;
  margin-bottom: 0.5rem;
}

[data-part="hint"] {
  font-size: 0.875em;
}

[data-part="error"],
[data-part="errors"],
[data-part="errors"] a {
  color: var(--danger);
}

[aria-invalid="true"] {
  border-color: var(--danger);
}

.amount input {
  width: 8rem;
}

.submit {
  justify-self: start;
  border-color: transparent;
  background: #4a3fd1;
  color: #fff;
  cursor: pointer;
}

:scope[aria-busy] .submit {
  opacity: 0.6;
}`;

const test = (builder: string): string => `import { renderComponent } from "hono-live/testing";
import { expect, test } from "vitest";
import { z } from "zod";
import { form } from ${builder};

function Weight() {
  const schema = z.object({ weight: z.number() });
  const f = form(schema, { url: "/", values: { weight: 1.5 }, errors: { weight: "Too light" } });
  return <f.Field name="weight" as="Amount" unit="kg" />;
}

test("an amount has its label, value, unit and error", async () => {
  const { container, getByRole } = await renderComponent(<Weight />);
  const input = getByRole<HTMLInputElement>("textbox", { name: "Weight", description: "Too light" });

  expect(input.value).toBe("1.5");
  expect(container.textContent).toContain("kg");
});`;

const preview = (builder: string): string => `import { z } from "zod";
import { form } from ${builder};

const Parcel = z.object({
  recipient: z.string().min(1),
  speed: z.enum(["standard", "express"]),
  weight: z.number().positive(),
  fragile: z.boolean(),
});

function ParcelForm({ errors }: { errors?: Record<string, string> }) {
  const f = form(Parcel, { url: "/parcels", values: { weight: 1.5 }, errors });
  return (
    <f.Form>
      <f.Errors />
      <f.Field name="recipient" hint="As on their door" />
      <f.Field name="speed" />
      <f.Field name="weight" as="Amount" unit="kg" />
      <f.Field name="fragile" />
      <f.Submit>Send</f.Submit>
    </f.Form>
  );
}

export const FormScenarios = {
  basic: () => <ParcelForm />,
  withErrors: () => <ParcelForm errors={{ recipient: "Enter a name" }} />,
};`;

export function generateForm(args: string[], cwd: string): string {
  const { values: flags, positionals } = parse(COMMAND, args, GENERATOR_OPTIONS);
  if (positionals.length > 0) {
    throw badUsage(
      COMMAND,
      "This takes no name or fields: it writes the one builder that all your forms use",
    );
  }
  const project = findProject(cwd, flags.dir);
  const builder = project.specifier("form.tsx");
  const generated = {
    name: "Form",
    stem: "form",
    files: { "form.tsx": paragraphs(project.pragma, BUILDER), "form.css": STYLESHEET },
    test: paragraphs(project.pragma, test(builder)),
    preview: paragraphs(project.pragma, preview(builder)),
    advice: [
      'In your components, use it in place of the form from "hono-live/forms":',
      indent(`import { form } from ${builder};`),
    ],
  };
  return deliver(project, generated, flags);
}
