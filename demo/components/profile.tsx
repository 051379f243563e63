import { and, eq, ne } from "drizzle-orm";
import { ActionError, action, pageUrl } from "hono-live";
import { timeZones } from "hono-live/forms";
import type { JSX } from "preact";
import { z } from "zod";
import { me } from "../access.ts";
import { db } from "../db/index.ts";
import { type User, users } from "../db/schema.ts";
import { form } from "../form.tsx";
import { Alert, Card, CardFooter, CardHeader } from "../ui/index.ts";

const ZONES = timeZones();

const Changes = z.object({
  name: z.string().trim().min(1).max(40),
  email: z.email().max(100).toLowerCase(),
  bio: z.string().trim().max(140),
  timeZone: z.enum(ZONES.map(({ value }) => value)),
  allowsPokes: z.boolean(),
});

type Props = { user: User };

export function Profile({ user }: Props): JSX.Element {
  const f = form(Profile.actions.save, { values: user });
  return (
    <f.Form validate="blur" class="space-y-4">
      {pageUrl().searchParams.has("saved") && (
        <Alert tone="success" title="Profile saved" dismissAfter={5000} />
      )}
      <Card>
        <CardHeader as="h1" title="Profile" description="Everyone sees this on the People page." />
        <div class="grid grid-cols-1 gap-5">
          <f.Errors />
          <f.Field name="name" autocomplete="name" />
          <f.Field name="email" autocomplete="email" />
          <f.Field name="bio" as="textarea" hint="Up to 140 characters." />
          <f.Field name="timeZone" choices={ZONES} hint="For the clock and for times in lists." />
          <f.Field name="allowsPokes" label="Let people in my projects poke me" />
        </div>
        <CardFooter>
          <f.Submit>Save</f.Submit>
        </CardFooter>
      </Card>
    </f.Form>
  );
}

Profile.subscribesTo = { user: users };

Profile.authorize = ({ user }: Props) => user.id === me().id;

Profile.actions = {
  save: action(Profile, Changes, async ({ props: { user }, params, redirect }) => {
    const taken = await db.$count(users, and(eq(users.email, params.email), ne(users.id, user.id)));
    if (taken) throw new ActionError("Someone else has that address", { field: "email" });
    await db.update(users).set(params).where(eq(users.id, user.id));
    // A whole new page, since the name is in the layout too, which is not live.
    redirect("/profile?saved");
  }),
};
