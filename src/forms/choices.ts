type Value = string | number | bigint | boolean;
type Choice = Value | { value: Value; label: string; disabled?: boolean };

/** Values, `{ value, label }` pairs, or `{ label, choices }` groups of them. */
export type Choices = readonly (Choice | { label: string; choices: readonly Choice[] })[];

export interface Option {
  value: string;
  label: string;
  disabled?: boolean;
}

export type Options = (Option | { label: string; options: Option[] })[];

const optionOf = (choice: Choice): Option =>
  typeof choice === "object"
    ? { value: String(choice.value), label: choice.label, disabled: choice.disabled }
    : { value: String(choice), label: String(choice) };

export function optionsOf(choices: Choices): Options {
  return choices.map((choice) =>
    typeof choice === "object" && "choices" in choice
      ? { label: choice.label, options: choice.choices.map(optionOf) }
      : optionOf(choice),
  );
}

export const flatten = (options: Options): Option[] =>
  options.flatMap((option) => ("options" in option ? option.options : option));

interface WeekInfo {
  weekInfo?: { firstDay: number };
  getWeekInfo?(): { firstDay: number };
}

/**
 * The days of the week, from the locale's first. Values are those of `Date.getDay()`: Sunday is 0.
 *
 * ```tsx
 * <f.Field name="payday" choices={weekdays("de-DE")} />
 * ```
 */
export function weekdays(locale = "en"): { value: number; label: string }[] {
  const region = new Intl.Locale(locale) as WeekInfo;
  const first = (region.getWeekInfo?.() ?? region.weekInfo)?.firstDay ?? 1;
  const names = new Intl.DateTimeFormat(locale, { weekday: "long", timeZone: "UTC" });
  return Array.from({ length: 7 }, (_, offset) => {
    const value = (first + offset) % 7;
    // 1 January 2023 was a Sunday.
    return { value, label: names.format(Date.UTC(2023, 0, 1 + value)) };
  });
}

/**
 * UTC, then every IANA time zone that the runtime knows.
 *
 * ```tsx
 * <f.Field name="timeZone" choices={timeZones()} />
 * ```
 */
export function timeZones(): { value: string; label: string }[] {
  const zones = new Set(["UTC", ...Intl.supportedValuesOf("timeZone")]);
  return [...zones].map((value) => ({ value, label: value.replaceAll("_", " ") }));
}
