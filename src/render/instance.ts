import type { Dependency } from "../changes/change.ts";
import type { Row, RowKey } from "../changes/source.ts";
import type { Definition } from "../component/definition.ts";
import { Scope } from "../component/scope.ts";
import type { Values } from "../protocol.ts";
import { withNonce } from "./ids.ts";
import type { Pass } from "./pass.ts";
import type { Lineage, Page, ServerState, Snapshot, Status } from "./snapshot.ts";
import { type Child, type Given, NOTHING, type Place, type Template } from "./template.ts";

/** The scope of JSX: that of an instance's render, of the page, or of an async component in either. */
export class RenderScope extends Scope {
  /** How many ids `uid()` has given to each component. */
  uids: Map<string, number> | undefined;

  constructor(
    readonly pass: Pass,
    url: string,
    /** The nearest live component. */
    readonly instance: Instance | undefined,
    /** What `uid()` starts from, when that is not the instance's path. */
    readonly seed?: string,
    /** The scope that gets its dependencies. */
    readonly outer?: RenderScope,
  ) {
    super(pass, url);
  }

  override depend(dependency: Dependency): void {
    if (this.outer) this.outer.depend(dependency);
    else super.depend(dependency);
  }
}

/** Whatever has live children: an instance or the page. */
export interface Parent {
  readonly id: string;
  readonly page: Page;
  template: Template;
  /** One for each live component in `template`; an id alone for one that the client is to keep. */
  children: readonly (Instance | string)[];
}

const NONE: readonly never[] = [];

/** One live component in one pass. When it has rendered, it is the snapshot that its token seals. */
export class Instance implements Parent, Snapshot {
  readonly name: string;
  readonly rows: readonly (RowKey | null)[];
  readonly props: string;
  readonly slots: readonly Template[] | undefined;
  readonly key: string | undefined;
  readonly place: Place;
  readonly given: Given | undefined;
  readonly scope: RenderScope;
  state: ServerState | undefined;
  /** Its client state, checked. */
  client: Values | undefined;
  loadedRows: readonly (Row | undefined)[] = NONE;
  /** What its parent passed, less its rows. */
  passed: Values | undefined;
  /** Its props and state, less its rows and before `propsSchema`. */
  values: Values | undefined;
  /** The props that `authorize` can turn on; undefined when that may be any of them. */
  authorizedBy: Set<string | symbol> | undefined;
  /** The viewer is known to be allowed to see it. A fallback also shows when `authorize` throws. */
  admitted = false;
  status: Status = "shown";
  dependencies: readonly Dependency[] = NONE;
  streams: readonly (string | null)[] | undefined;
  share: Snapshot["share"];
  digest: string | undefined;
  template: Template = NOTHING;
  children: readonly (Instance | string)[] = NONE;
  token: string | undefined;
  /** What the client has for it. */
  held: Snapshot | undefined;

  constructor(
    readonly pass: Pass,
    readonly definition: Definition,
    readonly id: string,
    readonly page: Page,
    readonly lineage: Lineage,
    from: Child,
    readonly parent?: Instance,
  ) {
    this.name = from.name;
    this.rows = from.rows;
    this.props = from.props;
    this.slots = from.slots;
    this.key = from.key;
    this.place = from.place;
    this.given = from.given;
    this.held = pass.known.size ? pass.known.get(id)?.snapshot : undefined;
    this.scope = new RenderScope(pass, parent?.scope.url ?? page.url + pass.audience.search, this);
  }

  get offers(): readonly string[] | undefined {
    return this.template.offers;
  }

  /** The same on every load of the page. */
  get path(): string {
    return withNonce(this.id, this.page.nonce);
  }
}
