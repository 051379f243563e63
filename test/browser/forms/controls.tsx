import { createForm, type FormPartProps } from "hono-live/forms";
import { h } from "preact";

function Money({ f, name, currency }: FormPartProps & { currency: string }) {
  const { attributes, data, value, required } = f.field(name);
  const digits = { minimumFractionDigits: 2, maximumFractionDigits: 20 };
  const amount = typeof data === "number" ? data.toLocaleString(f.locale, digits) : value;
  return (
    <span>
      <input {...attributes} inputmode="decimal" required={required} value={amount} /> {currency}
    </span>
  );
}

function RichText({ f, name }: FormPartProps) {
  const { attributes, id, value, label } = f.field(name);
  return (
    <div>
      <input type="hidden" id={`${id}-html`} name={name} value={value} />
      <div data-live-ignore>
        {h("trix-editor", { id: attributes.id, input: `${id}-html`, "aria-label": label })}
      </div>
    </div>
  );
}

export const germanForm = createForm({
  locale: "de-DE",
  timeZone: "Europe/Berlin",
  components: { Money, RichText },
});
