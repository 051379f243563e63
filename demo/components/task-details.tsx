import type { JSX } from "preact";
import { me } from "../access.ts";
import { attachmentName } from "../db/queries.ts";
import type { Task } from "../db/schema.ts";
import { Badge, Icon } from "../ui/index.ts";

// Plain components: they are rendered with the live one around them, and their queries count for it.

type Props = { task: Task };

const TONES = { bug: "warning", design: "neutral", writing: "neutral", urgent: "danger" } as const;

// A calendar date parses as midnight UTC, so it must be shown in UTC too.
const day = new Intl.DateTimeFormat("en", { month: "short", day: "numeric", timeZone: "UTC" });

export function TaskBadges({ task }: Props): JSX.Element {
  return (
    <span class="flex flex-wrap gap-1.5 empty:hidden">
      {task.assigneeId === me().id && <Badge tone="accent">Yours</Badge>}
      {task.labels.map((label) => (
        <Badge tone={TONES[label]} class="capitalize">
          {label}
        </Badge>
      ))}
      {task.dueOn && <Badge>Due {day.format(new Date(task.dueOn))}</Badge>}
    </span>
  );
}

export function TaskDetails({ task }: Props): JSX.Element {
  return (
    <div class="space-y-2 wrap-anywhere text-muted">
      <p class="whitespace-pre-line">{task.notes || "No notes."}</p>
      <ul aria-label="Checklist" class="space-y-1 empty:hidden">
        {task.checklist.map(({ text, done }) => (
          <li class="flex items-center gap-2">
            <Icon name={done ? "check" : "right"} class={done ? "text-success" : undefined} />
            {text} {done && <span class="sr-only">(done)</span>}
          </li>
        ))}
      </ul>
      <AttachmentLink task={task} />
    </div>
  );
}

export function AttachmentLink({ task }: Props): JSX.Element | null {
  const name = attachmentName(task.id);
  if (name === undefined) return null;
  return (
    <a href={`/tasks/${task.id}/attachment`} download class="block w-fit wrap-anywhere text-accent underline">
      Download {name}
    </a>
  );
}
