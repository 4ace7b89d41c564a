/**
 * What is known of each place at the point that a body check has reached. Every change goes in an undo log, so a
 * branch is run in place, captured as the changes it made, and rewound: a join costs what its branches changed.
 */
import { MAX_CORRELATED_BRANCHES, MAX_CORRELATED_PLACES } from "../../limits";
import type { NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import type { Checker } from "../engine/checker";
import type { Reason } from "../engine/trace";
import { joinFacts } from "./join-facts";

/** A name, or a chain of attributes and subscripts that starts at one. */
export interface Place {
  readonly symbol: NameSymbol;
  readonly parent: Place | undefined;
  /** A member's name, a literal index after `[`, or the place of the variable that indexes it. */
  readonly key: string | Place;
  /** An expression that refers to it, or for the outcome of a comparison, to what was compared. */
  reference: ast.Expression | undefined;
  /** Only extended narrowing knows such a place, as with `xs[i]`, so all its facts are extended ones. */
  readonly isExtended: boolean;
  children: Map<string | Place, Place> | undefined;
  /** The places that this one indexes, as `i` does `xs[i]`. */
  indexed: Place[] | undefined;
  fact: Fact | undefined;
  stamp: number;
}

export interface Fact {
  /** Absent when the place is unbound, or just has the type that it is declared with. */
  readonly type: Type | undefined;
  readonly binding: "bound" | "maybe" | "unbound";
  /** Which value it is: narrowing keeps this, and assigning changes it. */
  readonly version: number;
  /** The oldest version that it may be. */
  readonly since: number;
  /** When the fact was made. */
  readonly time: number;
  /** The offset in the text from which it holds. */
  readonly offset: number;
  /** Set when it rests on extended narrowing, with the type that holds without that, if any does. */
  readonly extended: { readonly ordinary: Type | undefined } | undefined;
  /** The type that this value had before any narrowing. */
  readonly whole: Type | undefined;
  readonly truth: boolean | undefined;
  /** The join that made it, whose branches a later test may tell apart. */
  readonly join: Join | undefined;
  /** All the narrowing of this value as one function. Kept only while working out what a helper proves. */
  readonly filter: ((type: Type) => Type) | undefined;
  readonly reason: Reason | undefined;
}

export interface Join {
  /** For each place that the branches left different, its fact in each of them. */
  readonly facts: ReadonlyMap<Place, readonly (Fact | undefined)[]>;
  /** Made by keeping a condition in a variable. */
  readonly condition: ast.Expression | undefined;
  /** Which branches are left, once a test has ruled some out. */
  readonly possible: readonly boolean[] | undefined;
  /** The clock once it had made its facts. */
  time: number;
}

/** Code is `impossible` when the types rule it out. It is still checked, since types can be wrong. */
export type Reach = "reachable" | "impossible" | "unreachable";

/** The changes that a branch made. */
export interface Delta {
  readonly places: readonly Place[];
  readonly facts: readonly (Fact | undefined)[];
  readonly reach: Reach;
}

export const UNREACHABLE: Delta = { places: [], facts: [], reach: "unreachable" };

const UNCHANGED: Delta = { places: [], facts: [], reach: "reachable" };

export interface Mark {
  readonly length: number;
  readonly reach: Reach;
  readonly clock: number;
}

export interface Loop {
  readonly node: ast.For | ast.While;
  readonly outer: Loop | undefined;
  readonly head: Mark;
  /** The places that this round read while they might still hold what they held at the loop's head. */
  readonly exposed: Set<Place>;
  readonly breaks: Delta[];
  readonly continues: Delta[];
}

export interface Copy {
  readonly reference: ast.Expression;
  readonly place: Place;
  readonly version: number;
}

/** Whether a function other than the symbol's own assigns it, through `global` or `nonlocal`. */
export function isSharedVariable({ bindings, scope }: NameSymbol): boolean {
  return (
    bindings.length > 1 && bindings.some((binding) => binding.scope !== scope && binding.scope.kind === "function")
  );
}

function createPlace(symbol: NameSymbol, parent: Place | undefined, key: string | Place): Place {
  const isExtended = typeof key !== "string" || key === CALL_KEY || parent?.isExtended === true;
  const reference = parent?.reference;
  return {
    symbol,
    parent,
    key,
    reference,
    isExtended,
    children: undefined,
    indexed: undefined,
    fact: undefined,
    stamp: 0,
  };
}

/** The key, under a method's place, of what calling it with no arguments gives. */
export const CALL_KEY = "()";

/** What the purpose of a pass asks of its flow. */
interface FlowNeeds {
  /** Every statement before this point has been run, so a local with no fact is unbound. */
  readonly isComplete: boolean;
  readonly recordsFilters: boolean;
  /** Facts keep their reasons. */
  readonly isTracing: boolean;
}

export class Flow implements FlowNeeds {
  readonly isComplete: boolean;
  readonly recordsFilters: boolean;
  readonly isTracing: boolean;
  reach: Reach = "reachable";
  clock = 0;
  /** Where in the text a value that is assigned now comes to be. */
  offset = 0;
  /** Set while the code between an extended fact and its use is looked at. */
  isLookingBack = false;
  /** The variables met so far that some other function assigns. */
  readonly sharedVariables: Place[] = [];
  loop: Loop | undefined;
  /** What came round to the head of each loop the last time that it ran. */
  loopHistory: Map<ast.Node, Delta[]> | undefined;
  /** For each enclosing `try`, every write so far: an exception may come after any of them. */
  readonly watchers: [Place, Fact | undefined][][] = [];
  /** For the version of a variable that was assigned straight from a member: that member, and its version then. */
  copies: Map<number, Copy> | undefined;
  /** The versions of the values that a followed call has passed. Their types are exact, not merely declared. */
  givenVersions: Set<number> | undefined;
  private readonly roots = new Map<NameSymbol, Place>();
  private readonly changed: Place[] = [];
  private readonly previous: (Fact | undefined)[] = [];
  private lastStamp = 0;

  constructor(
    private readonly checker: Checker,
    private readonly home: Scope,
    needs: FlowNeeds,
  ) {
    this.isComplete = needs.isComplete;
    this.recordsFilters = needs.recordsFilters;
    this.isTracing = needs.isTracing;
  }

  /** Whether the symbol is a local of this body, or of a lambda or comprehension in it. */
  owns({ scope }: NameSymbol): boolean {
    return scope === this.home || scope.kind === "comprehension" || scope.kind === "lambda";
  }

  existingRoot(symbol: NameSymbol): Place | undefined {
    return this.roots.get(symbol);
  }

  root(symbol: NameSymbol): Place {
    let place = this.roots.get(symbol);
    if (!place) {
      this.roots.set(symbol, (place = createPlace(symbol, undefined, "")));
      if (isSharedVariable(symbol)) this.sharedVariables.push(place);
    }
    return place;
  }

  child(parent: Place, key: string | Place): Place {
    const children = (parent.children ??= new Map<string | Place, Place>());
    let place = children.get(key);
    if (!place) {
      children.set(key, (place = createPlace(parent.symbol, parent, key)));
      if (typeof key !== "string") (key.indexed ??= []).push(place);
    }
    return place;
  }

  read(place: Place | undefined): Fact | undefined {
    if (!place) return undefined;
    const since = place.fact?.since ?? 0;
    for (let { loop } = this; loop && since <= loop.head.clock; loop = loop.outer) loop.exposed.add(place);
    return place.fact;
  }

  set(place: Place, fact: Fact | undefined): void {
    this.changed.push(place);
    this.previous.push(place.fact);
    place.fact = fact;
  }

  /** The version of the value at a place, which for one with no fact is that of what it is part of. */
  versionOf(place: Place): number {
    return place.fact?.version ?? (place.parent ? this.versionOf(place.parent) : 0);
  }

  /** Gives the place a new value. With no type, the place is bound but has only its declared type. */
  assign(place: Place, type: Type | undefined, reason: Reason | undefined, truth?: boolean): void {
    this.write(place, type, "bound", reason, truth);
  }

  unbind(place: Place, cause: ast.Node): void {
    this.write(
      place,
      undefined,
      place.parent ? "bound" : "unbound",
      this.isTracing ? { kind: "forgotten", cause, previous: place.fact?.reason } : undefined,
      undefined,
    );
  }

  private write(
    place: Place,
    type: Type | undefined,
    binding: Fact["binding"],
    reason: Reason | undefined,
    truth: boolean | undefined,
  ): void {
    const time = ++this.clock;
    const fact: Fact = {
      type,
      binding,
      version: time,
      since: time,
      time,
      offset: this.offset,
      extended: undefined,
      whole: type,
      truth,
      join: undefined,
      filter: undefined,
      reason,
    };
    this.set(place, fact);
    for (const writes of this.watchers) writes.push([place, fact]);
    if (!place.children && !place.indexed) return;
    const cause = reason?.kind === "assigned" ? reason.target : reason?.kind === "forgotten" ? reason.cause : undefined;
    for (const dependent of [...(place.children?.values() ?? []), ...(place.indexed ?? [])])
      this.forget(dependent, cause);
  }

  /** Drops what is known of a place and of everything under it. */
  forget(place: Place, cause: ast.Node | undefined): void {
    const { fact } = place;
    if (fact)
      return this.write(
        place,
        undefined,
        "bound",
        cause && fact.type ? { kind: "forgotten", cause, previous: fact.reason } : fact.reason,
        undefined,
      );
    for (const child of place.children?.values() ?? []) this.forget(child, cause);
  }

  mark(): Mark {
    return { length: this.changed.length, reach: this.reach, clock: this.clock };
  }

  capture(mark: Mark): Delta {
    const { changed, reach } = this;
    if (reach === "unreachable") return UNREACHABLE;
    if (changed.length === mark.length && reach === "reachable") return UNCHANGED;
    const stamp = ++this.lastStamp;
    const places: Place[] = [];
    const facts: (Fact | undefined)[] = [];
    for (let i = mark.length; i < changed.length; i++) {
      const place = changed[i];
      if (!place || place.stamp === stamp) continue;
      place.stamp = stamp;
      places.push(place);
      facts.push(place.fact);
    }
    return { places, facts, reach };
  }

  rewind(mark: Mark): void {
    const { changed, previous } = this;
    while (changed.length > mark.length) {
      const place = changed.pop();
      const fact = previous.pop();
      if (place) place.fact = fact;
    }
    this.reach = mark.reach;
  }

  /** Captures a branch and rewinds it. */
  take(mark: Mark): Delta {
    const delta = this.capture(mark);
    this.rewind(mark);
    return delta;
  }

  /** The changes since the mark as they would be after a further branch, which is not taken. */
  extended(mark: Mark, branch: Delta): Delta {
    const here = this.mark();
    this.apply(branch);
    const delta = this.capture(mark);
    this.rewind(here);
    return delta;
  }

  /** The delta must have been captured from the present state. */
  apply({ places, facts, reach }: Delta): void {
    places.forEach((place, i) => this.set(place, facts[i]));
    this.reach = reach;
  }

  /** Rewinds, but for the new values of some names. */
  keepAssignments(mark: Mark, keep: (place: Place) => boolean): void {
    const { places, facts } = this.take(mark);
    places.forEach((place, i) => {
      const fact = facts[i];
      if (!place.parent && fact?.whole && fact.version > mark.clock && keep(place))
        this.assign(place, fact.whole, fact.reason);
    });
  }

  /** For each place that any of the branches changed, its fact at the end of each. */
  factsByPlace(branches: readonly Delta[]): Map<Place, (Fact | undefined)[]> {
    const table = new Map<Place, (Fact | undefined)[]>();
    branches.forEach(({ places, facts }, branch) => {
      places.forEach((place, i) => {
        let row = table.get(place);
        if (!row) table.set(place, (row = new Array<Fact | undefined>(branches.length).fill(place.fact)));
        row[branch] = facts[i];
      });
    });
    return table;
  }

  /** Goes on from the end of any of the branches, each captured from the present state. */
  join(branches: readonly Delta[], condition?: ast.Expression): void {
    if (branches.length > 0 && branches.every((branch) => branch === UNCHANGED)) return this.apply(UNCHANGED);
    let live = branches.filter(({ reach }) => reach === "reachable");
    // Where the types are wrong, what an impossible branch assigned would be the only trace of it.
    let impossible = branches.filter(({ reach }) => reach === "impossible");
    if (live.length === 0) [live, impossible] = [impossible, []];
    const [first = UNREACHABLE] = live;
    const isAssigned = (place: Place, fact: Fact | undefined): boolean =>
      fact?.type !== undefined && fact.type.kind !== "never" && fact.version !== this.versionOf(place);
    const extra = impossible.flatMap(({ places, facts }) =>
      places.flatMap((place, i) => (isAssigned(place, facts[i]) ? [[place, facts[i]] as const] : [])),
    );
    if (live.length <= 1 && extra.length === 0) return this.apply(first);
    const table = this.factsByPlace(live);
    const isCorrelated =
      table.size > 1 &&
      table.size <= MAX_CORRELATED_PLACES &&
      live.length <= MAX_CORRELATED_BRANCHES &&
      extra.length === 0;
    for (const [place, fact] of extra)
      table.set(place, [...(table.get(place) ?? [place.fact]), fact && { ...fact, binding: "bound" }]);
    const join = isCorrelated ? { facts: table, condition, possible: undefined, time: 0 } : undefined;
    const joined = [...table].map(
      ([place, facts]) => [place, joinFacts(this.checker, this, place, facts, join)] as const,
    );
    for (const [place, fact] of joined) {
      const saysNothing = !join && !place.fact && fact?.version === this.versionOf(place) && !fact.type && !fact.reason;
      if (fact !== place.fact && !saysNothing) this.set(place, fact);
    }
    if (join) join.time = this.clock;
    this.reach = first.reach;
  }

  /** One delta for several, leaving the state as it is. */
  merge(branches: readonly Delta[]): Delta {
    if (branches.length === 1 && branches[0]) return branches[0];
    const mark = this.mark();
    this.join(branches);
    return this.take(mark);
  }
}
