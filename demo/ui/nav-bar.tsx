import { pageUrl } from "hono-live";
import { many, mergeProps, slots } from "hono-live/ui";
import type { ComponentChildren, ComponentProps, JSX } from "preact";
import { Avatar, AvatarImage } from "./avatar.tsx";
import { Button } from "./button.tsx";
import { Dropdown, DropdownDivider, DropdownItem, DropdownTrigger } from "./dropdown.tsx";
import { Icon } from "./icon.tsx";

interface Props {
  brand: string;
  /** Leave it out for a guest. */
  user?: { name: string; picture?: string | null };
  /** `NavLink`s, `DropdownItem`s for the user's menu, and anything else to show beside it. */
  children?: ComponentChildren;
}

export function NavBar({ brand, user, children }: Props): JSX.Element {
  const { links, menu, content } = slots(children, { links: many(NavLink), menu: many(DropdownItem) });
  return (
    <header class="border-b bg-surface">
      <div class="mx-auto flex max-w-7xl flex-wrap items-center gap-x-3 px-4 sm:px-6 md:gap-x-8">
        <a href="/" class="my-3.5 flex items-center gap-2.5 rounded-lg font-semibold tracking-tight">
          <span class="grid size-7 place-items-center rounded-lg bg-primary text-white">
            <Icon name="board" />
          </span>
          {brand}
        </a>
        {links.length > 0 && (
          <nav
            aria-label="Main"
            class="-mb-px flex self-stretch overflow-x-auto max-sm:order-last max-sm:-mx-3 max-sm:min-w-full md:-mx-3"
          >
            {links}
          </nav>
        )}
        <div class="ms-auto flex items-center gap-3">
          {content}
          {user ? (
            <Dropdown align="end">
              <DropdownTrigger variant="ghost" class="relative -me-1.5 h-10 gap-2 px-1.5">
                <Avatar name={user.name} aria-hidden>
                  {user.picture && <AvatarImage src={user.picture} />}
                </Avatar>
                <span class="max-w-40 truncate text-ink max-[26rem]:sr-only">
                  <span class="sr-only">Account: </span>
                  {user.name}
                </span>
                <Icon name="chevron" />
              </DropdownTrigger>
              {menu}
              {menu.length > 0 && <DropdownDivider />}
              <form method="post" action="/sign-out">
                <DropdownItem type="submit">Sign out</DropdownItem>
              </form>
            </Dropdown>
          ) : (
            <Button href="/sign-in" variant="primary" size="sm">
              Sign in
            </Button>
          )}
        </div>
      </div>
    </header>
  );
}

type LinkProps = Omit<ComponentProps<"a">, "role"> & { href: string; active?: boolean };

/** Active on its own page and on the pages below it, unless `active` says otherwise. */
export function NavLink({ href, active = isCurrent(href), ...rest }: LinkProps): JSX.Element {
  const base = [
    "flex items-center border-b-2 border-transparent px-3 py-2.5 text-sm font-medium whitespace-nowrap text-muted",
    "transition hover:text-ink focus-visible:-outline-offset-4 aria-[current]:border-accent aria-[current]:text-ink",
  ].join(" ");
  return <a href={href} aria-current={active ? "page" : undefined} {...mergeProps({ class: base }, rest)} />;
}

function isCurrent(href: string): boolean {
  const page = pageUrl();
  const link = new URL(href, page);
  return (
    link.origin === page.origin &&
    (page.pathname === link.pathname || page.pathname.startsWith(`${link.pathname}/`))
  );
}
