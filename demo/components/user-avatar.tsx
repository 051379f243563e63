import type { ComponentProps, JSX } from "preact";
import type { User } from "../db/schema.ts";
import { Avatar, AvatarIcon, AvatarImage } from "../ui/index.ts";

type Props = Omit<ComponentProps<typeof Avatar>, "name"> & { user: User | undefined };

export function UserAvatar({ user, ...rest }: Props): JSX.Element {
  if (!user) {
    return (
      <Avatar name="Nobody" {...rest} class="bg-sunken text-muted">
        <AvatarIcon />
      </Avatar>
    );
  }
  return (
    <Avatar name={user.name} title={user.name} {...rest}>
      {user.picture && <AvatarImage src={user.picture} />}
    </Avatar>
  );
}
