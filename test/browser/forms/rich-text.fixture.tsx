import { script } from "hono-live";
import type { FormPartProps } from "hono-live/forms";

export function RichText({ f, name }: FormPartProps) {
  const { attributes, value } = f.field(name);
  return (
    <div>
      <textarea {...attributes}>{value}</textarea>
    </div>
  );
}
RichText.script = script(new URL("./rich-text.client.js", import.meta.url));
