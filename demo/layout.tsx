import { LiveScript, viewer } from "hono-live";
import type { ComponentChildren, ComponentProps, JSX } from "preact";
import { UnreadCount } from "./components/inbox.tsx";
import { Alert, Badge, Button, DropdownItem, EmptyState, Icon, NavBar, NavLink } from "./ui/index.ts";

export function Document({ title, ...body }: ComponentProps<"body"> & { title: string }): JSX.Element {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title} · hono-live demo</title>
        <link rel="icon" href="/icon.svg" />
        <link rel="stylesheet" href="/app.css" />
        <LiveScript />
      </head>
      <body {...body} />
    </html>
  );
}

type PageProps = { title: string; width?: "narrow"; children: ComponentChildren };

export function Page({ title, width, children }: PageProps): JSX.Element {
  const user = viewer();
  return (
    <Document title={title} class="flex min-h-dvh flex-col">
      <NavBar brand="Tasks" user={user}>
        {user && (
          <>
            <NavLink href="/projects">Projects</NavLink>
            <NavLink href="/inbox">
              Inbox <UnreadCount />
            </NavLink>
            <NavLink href="/people">People</NavLink>
            <NavLink href="/activity">Activity</NavLink>
            <DropdownItem href="/profile">
              <Icon name="user" /> Profile
            </DropdownItem>
          </>
        )}
      </NavBar>
      <main
        class={`mx-auto w-full flex-1 space-y-4 p-4 sm:px-6 lg:py-8 ${width ? "max-w-2xl" : "max-w-7xl"}`}
      >
        {children}
      </main>
      {/* The client keeps the connection's state in <html data-live>, so CSS can show it. */}
      <footer class="flex items-center justify-center gap-3 p-4 text-xs text-muted">
        Everything here is sample data.
        <Badge tone="success" dot class="hidden in-data-[live=connected]:inline-flex">
          Live
        </Badge>
        <Alert
          tone="warning"
          title="You are offline"
          class="fixed inset-x-4 bottom-4 mx-auto hidden max-w-md shadow-lg in-data-[live=offline]:flex"
        >
          This page catches up when the connection returns.
        </Alert>
      </footer>
    </Document>
  );
}

/** Shows only when it is alone in the page: when the component before it was deleted, or its viewer lost access. */
export function Gone({ what }: { what: string }): JSX.Element {
  return (
    <div aria-live="polite" class="contents not-only:*:hidden">
      <Apology
        title={`This ${what} is no longer here`}
        advice="It was deleted, or you no longer have access to it."
      />
    </div>
  );
}

type ProblemProps = { title: string; advice: string };

/** It runs no query, since the database may be what failed. */
export function Problem(props: ProblemProps): JSX.Element {
  return (
    <Document title={props.title}>
      <main class="mx-auto grid min-h-dvh max-w-lg content-center p-4">
        <Apology {...props} />
      </main>
    </Document>
  );
}

function Apology({ title, advice }: ProblemProps): JSX.Element {
  return (
    <EmptyState as="h1" icon="warning" title={title} description={advice}>
      <Button href="/projects">
        <Icon name="left" /> Your projects
      </Button>
    </EmptyState>
  );
}
