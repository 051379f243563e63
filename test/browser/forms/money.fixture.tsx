import type { FormPartProps } from "hono-live/forms";

export function Money({ f, name, currency }: FormPartProps & { currency: string }) {
  const { attributes, data, value, required } = f.field(name);
  // With no locale, a thousands separator can't be read back.
  const format = { minimumFractionDigits: 2, maximumFractionDigits: 20, useGrouping: !!f.locale };
  const amount = typeof data === "number" ? data.toLocaleString(f.locale ?? "en", format) : value;
  return (
    <span>
      <input {...attributes} inputmode="decimal" required={required} value={amount} /> {currency}
    </span>
  );
}
