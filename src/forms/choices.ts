type Value = string | number | bigint | boolean;
type Choice = Value | { value: Value; label: string; disabled?: boolean } | { id: Value; name: string };

/** Values, `{ value, label }` pairs, rows with an `id` and a `name`, or `{ label, choices }` groups of them. */
export type Choices = readonly (Choice | { label: string; choices: readonly Choice[] })[];

export interface Option {
  value: string;
  label: string;
  disabled?: boolean;
}

export type Options = (Option | { label: string; options: Option[] })[];

function optionOf(choice: Choice): Option {
  if (typeof choice !== "object") return { value: String(choice), label: String(choice) };
  if ("value" in choice && "label" in choice) {
    return { value: String(choice.value), label: choice.label, disabled: choice.disabled };
  }
  return { value: String(choice.id), label: choice.name };
}

export function optionsOf(choices: Choices): Options {
  return choices.map((choice) =>
    typeof choice === "object" && "choices" in choice && "label" in choice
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

/** Node lists these zones under spellings that their cities have given up. */
const RENAMED: Record<string, string> = {
  "Africa/Asmera": "Africa/Asmara",
  "America/Godthab": "America/Nuuk",
  "Asia/Calcutta": "Asia/Kolkata",
  "Asia/Katmandu": "Asia/Kathmandu",
  "Asia/Rangoon": "Asia/Yangon",
  "Asia/Saigon": "Asia/Ho_Chi_Minh",
  "Atlantic/Faeroe": "Atlantic/Faroe",
  "Europe/Kiev": "Europe/Kyiv",
};

/**
 * UTC, then every IANA time zone that the runtime knows.
 *
 * ```tsx
 * <f.Field name="timeZone" choices={timeZones()} />
 * ```
 */
export function timeZones(): { value: string; label: string }[] {
  const zones = Intl.supportedValuesOf("timeZone")
    .filter((value) => value !== "UTC")
    .map((value) => ({ value, label: (RENAMED[value] ?? value).replaceAll("_", " ") }))
    .sort((a, b) => (a.label < b.label ? -1 : 1));
  return [{ value: "UTC", label: "UTC" }, ...zones];
}
