import { action, bind, classWhen, css, local, showWhen } from "hono-live";
import type { JSX } from "preact";
import { z } from "zod";
import { isMember, me } from "../access.ts";
import { db } from "../db/index.ts";
import { projectsOf } from "../db/queries.ts";
import { type User, users } from "../db/schema.ts";
import { notify } from "../news.ts";
import { Badge, Button } from "../ui/index.ts";
import { UserAvatar } from "./user-avatar.tsx";

export async function People(): Promise<JSX.Element> {
  const everyone = await db.select().from(users);
  return (
    <div class="grid grid-cols-1 items-start gap-4 sm:grid-cols-2 xl:grid-cols-4">
      {everyone.map((person) => (
        <PersonCard person={person} />
      ))}
    </div>
  );
}

type Props = { person: User; expanded?: boolean; pokes?: number };

export function PersonCard({ person, pokes = 0 }: Props): JSX.Element {
  return (
    <article aria-label={person.name} {...classWhen(PersonCard, "expanded", "expanded")}>
      <UserAvatar user={person} size="lg" aria-hidden />
      <h2>{person.name}</h2>
      <p>{person.bio}</p>
      <p {...showWhen(PersonCard, "expanded")}>
        <a href={`mailto:${person.email}`}>{person.email}</a> · {person.timeZone}
      </p>
      <footer>
        <label>
          <input type="checkbox" {...bind(PersonCard, "expanded")} /> Details
        </label>
        {person.id === me().id && <Badge tone="accent">You</Badge>}
        {pokes > 0 && <Badge tone="success">Poked {pokes}×</Badge>}
        {mayPoke(person) && (
          <Button size="sm" onClick={PersonCard.actions.poke}>
            Poke
          </Button>
        )}
      </footer>
    </article>
  );
}

const mayPoke = (person: User): boolean =>
  person.allowsPokes && person.id !== me().id && projectsOf(person.id).some(({ id }) => isMember(id));

PersonCard.subscribesTo = { person: users };

// `local` state changes in the browser, with no request. `state` is the server's.
PersonCard.clientState = { expanded: local(z.boolean().default(false)) };
PersonCard.state = { pokes: 0 };

PersonCard.authorize = ({ person }: Props, { action }: { action?: string }) => !action || mayPoke(person);

PersonCard.actions = {
  poke: action(PersonCard, ({ props, set }) => {
    notify(props.person.id, "poked you");
    set({ pokes: props.pokes + 1 });
  }),
};

// Scoped to the card, so plain selectors are safe.
PersonCard.css = css`
  :scope {
    padding: 1.25rem;
    border: 1px solid var(--color-line);
    border-radius: 0.75rem;
    background: var(--color-surface);
    font-size: 0.875rem;
    overflow-wrap: anywhere;
  }
  :scope.expanded { border-color: var(--color-accent); box-shadow: 0 0 0 1px var(--color-accent); }
  h2 { margin-top: 0.75rem; font-size: 1rem; font-weight: 600; }
  p { margin-top: 0.25rem; color: var(--color-muted); }
  a { color: var(--color-accent); text-decoration: underline; }
  footer { display: flex; align-items: center; gap: 0.5rem; min-height: 2rem; margin-top: 1rem; }
  label { display: flex; align-items: center; gap: 0.5rem; margin-inline-end: auto; white-space: nowrap; }
`;
