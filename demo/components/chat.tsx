import { action, every, LiveList } from "hono-live";
import type { JSX } from "preact";
import { z } from "zod";
import { isMember, me } from "../access.ts";
import { db } from "../db/index.ts";
import { findUser } from "../db/queries.ts";
import { type Message, messages } from "../db/schema.ts";
import { Button, Card, CardFooter, CardHeader } from "../ui/index.ts";
import { Online } from "./online.tsx";
import { UserAvatar } from "./user-avatar.tsx";

type Props = { projectId: number; typist?: string };

export function Chat({ projectId, typist }: Props): JSX.Element {
  const { send, type, forget } = Chat.actions;
  return (
    <Card padding="none">
      <CardHeader title="Chat" class="px-4 py-2.5">
        {typist && (
          <span class="truncate text-xs text-muted" {...every(3000, forget)}>
            {typist} is typing…
          </span>
        )}
        <Online projectId={projectId} />
      </CardHeader>
      {/* The latest 50, drawn from the bottom up, which keeps the newest in view with no script. */}
      <LiveList
        of={ChatMessage}
        where={{ projectId }}
        orderBy={{ id: "desc" }}
        limit={50}
        empty={<p class="m-auto text-muted">No messages yet.</p>}
        role="log"
        aria-label="Messages"
        tabindex={0}
        class="flex max-h-40 min-h-20 flex-col-reverse gap-2 overflow-y-auto px-4 py-3 -outline-offset-2 lg:h-80 lg:max-h-none"
      />
      <CardFooter class="px-4 py-2.5">
        <form onSubmit={send} onInput={type.throttle(2000)} class="flex flex-1 gap-2">
          <input name="text" aria-label="Message" placeholder="Write a message" autocomplete="off" required />
          <Button type="submit">Send</Button>
        </form>
      </CardFooter>
    </Card>
  );
}

const room = ({ projectId }: Props): (string | number)[] => ["chat", projectId];

Chat.state = { typist: "" };

Chat.authorize = ({ projectId }: Props) => isMember(projectId);

Chat.actions = {
  send: action(Chat, z.object({ text: z.string().trim().min(1).max(500) }), ({ props, params }) =>
    db.insert(messages).values({ projectId: props.projectId, userId: me().id, text: params.text }),
  ),
  // Not worth storing, so it goes over a named stream.
  type: action(Chat, ({ props, c }) => c.var.live.broadcast(room(props), { id: me().id, name: me().name })),
  forget: action(Chat, ({ set }) => set({ typist: "" })),
};

Chat.broadcasts = {
  stream: room,
  receive: action(Chat, z.object({ id: z.int(), name: z.string() }), ({ params, set }) => {
    if (params.id !== me().id) set({ typist: params.name });
  }),
};

export function ChatMessage({ message }: { message: Message }): JSX.Element {
  const mine = message.userId === me().id;
  return (
    <div class={`flex items-end gap-2 ${mine ? "flex-row-reverse" : ""}`}>
      <UserAvatar user={findUser(message.userId)} size="sm" />
      <p
        class={`max-w-4/5 rounded-2xl px-3 py-1.5 wrap-anywhere ${mine ? "bg-primary text-white" : "bg-sunken"}`}
      >
        {message.text}
      </p>
    </div>
  );
}

ChatMessage.subscribesTo = { message: messages };
