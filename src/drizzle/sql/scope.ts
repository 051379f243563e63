import type { Compare, WatchedTable } from "../catalog.ts";
import { equalitiesOf, type Operand, type Path } from "./equalities.ts";
import type { FromItem } from "./select.ts";
import type { Token } from "./tokens.ts";

/** In every joined row that survives, whatever the data, the column is one of `operands` or is null. */
export interface Fact {
  readonly operands: readonly Operand[];
  readonly compare: Compare;
}

export interface Member {
  readonly item: FromItem;
  readonly table?: WatchedTable;
  readonly facts: Map<string, Fact>;
}

/** The names that an expression can see. Where the databases' rules differ, a name resolves to nothing. */
export interface Scope {
  readonly members: readonly Member[];
  /** The members that are certainly in sight; the others only hide outer names. */
  readonly visible: readonly Member[];
  readonly outer?: Scope;
}

interface Place {
  readonly member: Member;
  readonly column: string;
}

function resolve(path: Path, scope: Scope | undefined): Place | undefined {
  if (!scope || path.length > 3) return undefined;
  const column = path.at(-1) as string;
  const qualifier = path.at(-2);
  const { members, visible } = scope;
  if (qualifier === undefined && members.some(({ item }) => item.join === "other")) return undefined;
  const [member, rival] = members.filter(({ item, table }) =>
    qualifier === undefined ? table?.columns.has(column) : (item.alias ?? item.path?.at(-1)) === qualifier,
  );
  if (!member) return qualifier === undefined ? undefined : resolve(path, scope.outer);
  if (rival || !visible.includes(member)) return undefined;
  if (path.length === 3 && (member.item.alias || member.item.path?.at(-2) !== path[0])) return undefined;
  return { member, column };
}

/** What the `on` of the member at `index` can see: its own chain of joins, up to itself. */
export function scopeOfJoin(scope: Scope, index: number): Scope {
  const upTo = scope.members.slice(0, index + 1);
  return { ...scope, visible: upTo.slice(upTo.findLastIndex(({ item }) => item.join === "comma")) };
}

/**
 * Fills in the members' facts. A row that contradicts one can't alter the result: it joins only into rows
 * that are dropped. A left join's `on` drops nothing from its left side, so it teaches only its right.
 */
export function learnFacts(scope: Scope, where: readonly Token[]): void {
  const { members } = scope;
  const links: { from: Place; to: Place }[] = [];

  function learn({ member, column }: Place, operands: readonly Operand[], via?: Compare): boolean {
    const compare = member.table?.columns.get(column)?.compare;
    const known = member.facts.get(column);
    if (!compare || (via && via !== compare) || (known && known.operands.length <= operands.length))
      return false;
    member.facts.set(column, { operands, compare });
    return true;
  }

  function read(condition: readonly Token[], within: Scope, learners: readonly Member[]): void {
    for (const equality of equalitiesOf(condition)) {
      const place = resolve(equality.column, within);
      if (!place) continue;
      if ("operands" in equality) {
        if (learners.includes(place.member)) learn(place, equality.operands);
        continue;
      }
      const other = resolve(equality.other, within);
      if (other && learners.includes(place.member)) links.push({ from: other, to: place });
      if (other && learners.includes(other.member)) links.push({ from: place, to: other });
    }
  }

  read(where, scope, members);
  if (members.every(({ item }) => item.join !== "other")) {
    members.forEach((member, index) => {
      read(member.item.on, scopeOfJoin(scope, index), member.item.join === "left" ? [member] : members);
    });
  }

  for (let learning = true; learning; ) {
    learning = false;
    for (const { from, to } of links) {
      const fact = from.member.facts.get(from.column);
      if (fact && learn(to, fact.operands, fact.compare)) learning = true;
    }
  }
}
