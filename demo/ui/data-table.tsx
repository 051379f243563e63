import { mergeProps, styles } from "hono-live/ui";
import type { ComponentChildren, ComponentProps, JSX } from "preact";
import { EmptyState } from "./empty-state.tsx";

const table = styles({
  slots: {
    heading: "px-4 py-2.5 text-xs font-medium whitespace-nowrap text-muted",
    cell: "px-4 py-3 font-normal whitespace-nowrap",
  },
  variants: {
    align: {
      start: { heading: "text-start", cell: "text-start" },
      end: { heading: "text-end", cell: "text-end tabular-nums" },
    },
  },
  defaultVariants: { align: "start" },
});

export interface Column<Row> {
  header: string;
  cell: (row: Row) => ComponentChildren;
  align?: "start" | "end";
}

type Props<Row> = ComponentProps<"section"> & {
  /** Names the table for screen readers. */
  label: string;
  /** The first one names its row. */
  columns: Column<Row>[];
  rows: Row[];
  /** An `id` for each row, so that focus and open menus follow it when rows move. */
  rowId?: (row: Row) => string;
  empty?: ComponentChildren;
};

export function DataTable<Row>({ label, columns, rows, rowId, empty, ...rest }: Props<Row>): JSX.Element {
  const { heading, cell } = table();
  // It takes focus so that the keyboard can scroll a wide table.
  const base = "relative overflow-x-auto rounded-xl border bg-surface shadow-xs";
  return (
    <section aria-label={label} tabindex={0} {...mergeProps({ class: base }, rest)}>
      {rows.length === 0 ? (
        (empty ?? <EmptyState title="Nothing here yet" class="border-0" />)
      ) : (
        <table aria-label={label} class="w-full text-sm">
          <thead class="bg-canvas/60">
            <tr>
              {columns.map(({ header, align }) => (
                <th scope="col" class={heading({ align })}>
                  {header}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr id={rowId?.(row)} class="border-t hover:bg-ink/2">
                {columns.map(({ align, cell: render }, index) =>
                  index === 0 ? (
                    <th scope="row" class={cell({ align, class: "font-medium" })}>
                      {render(row)}
                    </th>
                  ) : (
                    <td class={cell({ align })}>{render(row)}</td>
                  ),
                )}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </section>
  );
}
