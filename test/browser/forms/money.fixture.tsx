import type { FormPartProps } from "hono-live/forms";

export function Money({ f, name, currency }: FormPartProps & { currency: string }) {
  const { attributes, data, value, required } = f.field(name);
  const digits = { minimumFractionDigits: 2, maximumFractionDigits: 20 };
  const amount =
    typeof data === "number"
      ? data.toLocaleString(f.locale ?? "en", { ...digits, useGrouping: !!f.locale })
      : value;
  return (
    <span>
      <input {...attributes} inputmode="decimal" required={required} value={amount} /> {currency}
    </span>
  );
}
