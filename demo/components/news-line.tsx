import type { ComponentChildren, JSX } from "preact";
import { me } from "../access.ts";
import { findUser } from "../db/queries.ts";
import { UserAvatar } from "./user-avatar.tsx";

type Props = { userId: number; at: Date; children: ComponentChildren };

/** Who did what, and when. It is plain, so its query counts for the live component around it. */
export function NewsLine({ userId, at, children }: Props): JSX.Element {
  const user = findUser(userId);
  const { timeZone } = me();
  return (
    <div class="flex min-w-0 flex-1 items-center gap-3">
      <UserAvatar user={user} aria-hidden />
      <p class="min-w-0 wrap-anywhere">
        <span class="font-medium">{user?.name}</span> {children}
        <time datetime={at.toISOString()} class="block text-xs text-muted">
          {at.toLocaleString("en", { dateStyle: "medium", timeStyle: "short", timeZone })}
        </time>
      </p>
    </div>
  );
}
