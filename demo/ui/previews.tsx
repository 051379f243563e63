import {
  Alert,
  Avatar,
  AvatarIcon,
  AvatarImage,
  Badge,
  Button,
  Card,
  CardFooter,
  CardHeader,
  type Column,
  DataTable,
  Dialog,
  DialogBody,
  DialogClose,
  DialogFooter,
  DialogHeader,
  DialogTrigger,
  Dropdown,
  DropdownDivider,
  DropdownItem,
  DropdownTrigger,
  EmptyState,
  Icon,
  NavBar,
  NavLink,
} from "./index.ts";

const ROW = "flex flex-wrap items-center gap-3";

const tasks = [
  { title: "Sketch the sign-up flow", owner: "Sample Designer", done: true, points: 3 },
  { title: "Write the release notes", owner: "Example Writer", done: false, points: 2 },
  { title: "Move search to the new index", owner: "Test Engineer", done: false, points: 13 },
];

const columns: Column<(typeof tasks)[number]>[] = [
  { header: "Task", cell: (task) => task.title },
  {
    header: "Owner",
    cell: (task) => (
      <span class="flex items-center gap-2">
        <Avatar name={task.owner} size="sm" aria-hidden /> {task.owner}
      </span>
    ),
  },
  {
    header: "Status",
    cell: ({ done }) => (
      <Badge tone={done ? "success" : "accent"} dot>
        {done ? "Done" : "In progress"}
      </Badge>
    ),
  },
  { header: "Points", cell: (task) => task.points, align: "end" },
];

/** Every component of the set, for `previews(live, scenarios)` and for tests. */
export const scenarios = {
  Button: {
    primary: () => <Button variant="primary">Save changes</Button>,
    variants: () => (
      <div class={ROW}>
        <Button variant="primary">
          <Icon name="plus" /> New task
        </Button>
        <Button>Cancel</Button>
        <Button variant="ghost">Skip</Button>
        <Button variant="danger">Delete</Button>
        <Button disabled>Archived</Button>
      </div>
    ),
    sizes: () => (
      <div class={ROW}>
        <Button size="sm">Small</Button>
        <Button>Medium</Button>
        <Button size="lg">Large</Button>
        <Button square aria-label="Edit">
          <Icon name="edit" />
        </Button>
      </div>
    ),
    link: () => (
      <Button href="#board">
        Open the board <Icon name="right" />
      </Button>
    ),
  },
  Badge: {
    status: () => (
      <Badge tone="success" dot>
        Connected
      </Badge>
    ),
    tones: () => (
      <div class={ROW}>
        <Badge>Backlog</Badge>
        <Badge tone="accent">In progress</Badge>
        <Badge tone="success">Done</Badge>
        <Badge tone="warning">Due soon</Badge>
        <Badge tone="danger">Blocked</Badge>
      </div>
    ),
  },
  Card: {
    complete: () => (
      <Card class="max-w-md">
        <CardHeader title="Sample project" description="12 tasks, 3 members">
          <Badge tone="success" dot>
            On track
          </Badge>
        </CardHeader>
        A new home page, with clearer pricing and a shorter way to sign up.
        <CardFooter>
          <Button variant="ghost">Archive</Button>
          <Button variant="primary">Open</Button>
        </CardFooter>
      </Card>
    ),
    contentOnly: () => (
      <Card padding="sm" class="max-w-md">
        Write the release notes
      </Card>
    ),
  },
  Dialog: {
    confirm: () => (
      <Dialog size="sm">
        <DialogTrigger>Delete project</DialogTrigger>
        <DialogHeader>Delete this project?</DialogHeader>
        <DialogBody class="text-muted">Its 12 tasks go with it, for every member.</DialogBody>
        <DialogFooter>
          <DialogClose autofocus>Keep it</DialogClose>
          <DialogClose variant="danger">Delete</DialogClose>
        </DialogFooter>
      </Dialog>
    ),
    withFields: () => (
      <Dialog>
        <DialogTrigger variant="primary">
          <Icon name="plus" /> New task
        </DialogTrigger>
        <DialogHeader description="Everyone on the board sees it at once.">New task</DialogHeader>
        <DialogBody class="grid gap-4">
          <label class="grid gap-1.5">
            Title <input name="title" autofocus />
          </label>
          <label class="grid gap-1.5">
            Notes <textarea name="notes" rows={3} />
          </label>
        </DialogBody>
        <DialogFooter>
          <DialogClose>Cancel</DialogClose>
          <DialogClose variant="primary">Add task</DialogClose>
        </DialogFooter>
      </Dialog>
    ),
  },
  Dropdown: {
    menu: () => (
      <Dropdown>
        <DropdownTrigger>
          Options <Icon name="chevron" />
        </DropdownTrigger>
        <DropdownItem>
          <Icon name="edit" /> Rename
        </DropdownItem>
        <DropdownItem disabled>
          <Icon name="left" /> Move back
        </DropdownItem>
        <DropdownItem href="#board">
          <Icon name="board" /> Show on the board
        </DropdownItem>
        <DropdownDivider />
        <DropdownItem danger>
          <Icon name="trash" /> Delete
        </DropdownItem>
      </Dropdown>
    ),
    iconOnly: () => (
      <Dropdown align="end">
        <DropdownTrigger variant="ghost" square aria-label="Task options">
          <Icon name="more" />
        </DropdownTrigger>
        <DropdownItem>
          <Icon name="check" /> Mark as done
        </DropdownItem>
      </Dropdown>
    ),
  },
  Alert: {
    dismissible: () => (
      <Alert title="This board is live" dismissible>
        Changes appear for everyone as they happen.
      </Alert>
    ),
    tones: () => (
      <div class="grid gap-3">
        <Alert tone="success">Task added.</Alert>
        <Alert tone="warning" title="You are offline">
          The board catches up when you reconnect.
        </Alert>
        <Alert tone="error" title="That wasn't saved">
          Someone else deleted this task.
        </Alert>
      </div>
    ),
    dismissesItself: () => (
      <Alert tone="success" dismissAfter={8000}>
        Saved. This goes away in eight seconds.
      </Alert>
    ),
  },
  EmptyState: {
    withAction: () => (
      <EmptyState title="No tasks yet" description="Add the first one, and everyone here will see it.">
        <Button variant="primary">
          <Icon name="plus" /> New task
        </Button>
      </EmptyState>
    ),
    noResults: () => <EmptyState icon="search" title="Nothing matches" description="Try fewer words." />,
  },
  Avatar: {
    initials: () => <Avatar name="Sample Designer" size="lg" />,
    iconOrImage: () => (
      <div class={ROW}>
        <Avatar name="Guest" size="lg">
          <AvatarIcon />
        </Avatar>
        <Avatar name="Example Writer" size="lg">
          <AvatarImage src="/sample-avatar.svg" />
        </Avatar>
      </div>
    ),
  },
  NavBar: {
    guest: () => (
      <NavBar brand="Task board">
        <NavLink href="/" active>
          Home
        </NavLink>
        <NavLink href="/about">About</NavLink>
      </NavBar>
    ),
    signedIn: () => (
      <NavBar brand="Task board" user={{ name: "Sample Designer" }}>
        <NavLink href="/">Home</NavLink>
        <NavLink href="/boards" active>
          Boards
        </NavLink>
        <NavLink href="/members">Members</NavLink>
        <Badge tone="success" dot>
          Live
        </Badge>
        <DropdownItem href="/profile">Profile</DropdownItem>
      </NavBar>
    ),
  },
  DataTable: {
    tasks: () => <DataTable label="Tasks" columns={columns} rows={tasks} />,
    empty: () => <DataTable label="Archived tasks" columns={columns} rows={[]} />,
  },
};
