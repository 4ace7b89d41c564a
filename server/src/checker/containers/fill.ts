/** The type of a container once things have been put into it. */
import { MAX_RECORD_KEYS } from "../../limits";
import type * as ast from "../../syntax/tree";
import { instanceOf, nominalInstance, NONE, OPEN, UNKNOWN } from "../../types/create";
import { recordIn, recordOf } from "../../types/details";
import {
  type InstanceType,
  isDynamic,
  isInstanceOf,
  type RecordItem,
  stringValueOf,
  type Type,
} from "../../types/type";
import { armsOf, mapArms, unionOf, withoutNone, withoutOpen } from "../../types/union";
import { asAncestor } from "../declarations/classes";
import { Checker } from "../engine/checker";
import { itemOfIterable } from "../expressions/iteration";
import { isPlaceholder, partlySeenItems, pickedFrom, placeholderFor } from "../leniency";
import { lastNameOf } from "../project-index/kinds";
import { joinItems, joinTypes } from "../relations/join";
import { opened, recordWith } from "../relations/records";
import type { Contents, Insertion } from "./contents";

const SEQUENCES = new Set(["list", "set", "collections.deque"]);
const MAPPINGS = new Set(["dict", "collections.defaultdict", "collections.OrderedDict"]);

/** `source` is the expression that made the container. */
export function filled(
  checker: Checker,
  created: InstanceType,
  contents: Contents,
  source: ast.Expression | undefined,
): Type {
  const { insertions, isExposed } = contents;
  const type = fill(checker, created, insertions, isEmpty(source) ? "empty" : "given");
  const record = recordIn(type);
  const hasOnlyLiteralKeys = insertions.every(
    ({ path, count, key }) => path.length > 0 || (count === "one" && key?.kind === "literal"),
  );
  return record && !isExposed && hasOnlyLiteralKeys ? recordWith(checker, record.items, "closed") : type;
}

function isEmpty(node: ast.Expression | undefined): boolean {
  if (node?.kind === "Call") return node.args.length === 0 || lastNameOf(node.callee) === "defaultdict";
  return node?.kind === "List" ? node.elements.length === 0 : node?.kind === "Dict" && node.entries.length === 0;
}

/** In a container that starts `empty`, `Unknown` stands for no items at all. */
type Start = "empty" | "given";

function fill(checker: Checker, container: Type, insertions: readonly Insertion[], start: Start): Type {
  if (insertions.length === 0) return container;
  return mapArms(container, (arm) => {
    if (arm.kind !== "instance") return arm;
    if (SEQUENCES.has(arm.cls.known)) return fillSequence(checker, arm, insertions, start);
    return MAPPINGS.has(arm.cls.known) ? fillMapping(checker, arm, insertions, start) : arm;
  });
}

/** Puts into the items of a container what was aimed at them. */
function fillItems(checker: Checker, items: Type, insertions: readonly Insertion[], key?: string): Type {
  const inner = insertions
    .filter(({ path }) => path.length > 0 && (key === undefined || (path[0] ?? key) === key))
    .map((insertion) => ({ ...insertion, path: insertion.path.slice(1) }));
  return fill(checker, items, inner, "empty");
}

function fillSequence(checker: Checker, sequence: InstanceType, insertions: readonly Insertion[], start: Start): Type {
  const [items = UNKNOWN] = sequence.args;
  const added = insertions
    .filter(({ path }) => path.length === 0)
    .map(({ count, value }) => (count === "one" ? value : itemsOf(checker, value)));
  return instanceOf(sequence.cls, [fillItems(checker, grown(checker, items, added, start), insertions)]);
}

function itemsOf(checker: Checker, iterable: Type): Type {
  return mapArms(withoutNone(iterable), (arm) =>
    withoutOpen((!isDynamic(arm) && itemOfIterable(checker, arm)) || UNKNOWN),
  );
}

type Entry = readonly [key: Type, value: Type];

function entriesOf(checker: Checker, { count, key, value }: Insertion): Entry[] {
  if (count === "one") return [[key ?? UNKNOWN, value]];
  const record = recordIn(value);
  if (record) return [...record.items].map(([name, { type }]) => [checker.standard.literal(name), type]);
  const mapping =
    value.kind === "instance" ? asAncestor(checker, value, checker.standard.get("typing.Mapping")) : undefined;
  return [[withoutOpen(mapping?.args[0] ?? UNKNOWN), withoutOpen(mapping?.args[1] ?? UNKNOWN)]];
}

function fillMapping(checker: Checker, mapping: InstanceType, insertions: readonly Insertion[], start: Start): Type {
  const entries = insertions.filter(({ path }) => path.length === 0).flatMap((each) => entriesOf(checker, each));
  const [keys = UNKNOWN, values = UNKNOWN] = mapping.args;
  const isBlank = start === "empty" && mapping.cls.known === "dict" && isDynamic(values);
  const known = recordIn(mapping)?.items ?? (isBlank ? new Map<string, RecordItem>() : undefined);
  const named = entries.filter(([key]) => stringValueOf(key) !== undefined);
  const dict = nominalInstance(mapping.cls, [
    grown(
      checker,
      keys,
      entries.map(([key]) => key),
      start,
    ),
    fillItems(
      checker,
      grown(
        checker,
        values,
        entries.map(([, value]) => value),
        start,
      ),
      insertions,
    ),
  ]);
  if (!known || known.size + named.length === 0 || known.size + named.length > MAX_RECORD_KEYS) return dict;
  const unnamed = entries.filter((entry) => !named.includes(entry)).map(([, value]) => value);
  const items = new Map<string, RecordItem>();
  for (const key of new Set([...known.keys(), ...named.map(([name]) => stringValueOf(name) ?? "")])) {
    const first = known.get(key);
    const later = named.filter(([name]) => stringValueOf(name) === key).map(([, value]) => value);
    // A store under a key that we cannot tell is taken for another key, unless this one is waiting to be filled.
    const type = itemAfter(checker, first?.type, first?.type === NONE ? [...later, ...unnamed] : later);
    const seen = fillItems(checker, type, insertions, key);
    // Values of unknown type under unknown keys, as from a settings file, may replace any.
    const isReplaceable = unnamed.some(isDynamic) && !isDynamic(seen);
    items.set(key, {
      type: isReplaceable ? partlySeenItems(unionOf([seen, UNKNOWN])) : seen,
      isRequired: first?.isRequired ?? false,
    });
  }
  return recordOf(unnamed.length > 0 ? dict : recordWith(checker, items, "open"), { items, isClosed: false });
}

function itemAfter(checker: Checker, first: Type | undefined, later: readonly Type[]): Type {
  const types = [...new Set([...(first ? [first] : []), ...later])];
  if (types.length === 1) return unionOf(types);
  const joined = joinTypes(
    checker,
    types.map((type) => checker.standard.widen(type)),
  );
  return first === NONE ? placeholderFor(withoutNone(joined)) : pickedFrom(joined);
}

/** The item type with more items in it. Since nothing declares it, it is then open to any others. */
function grown(checker: Checker, items: Type, added: readonly Type[], start: Start): Type {
  const stored = added.map((type) => opened(checker.standard.widen(type))).filter(({ kind }) => kind !== "never");
  if (stored.length === 0) return items;
  const isWaiting = isPlaceholder(items);
  const kept = isWaiting || (start === "empty" && items.kind === "unknown") ? [] : [withoutOpen(items)];
  const joined = joinItems(checker, [...kept, ...stored]);
  if (isDynamic(joined)) return isWaiting ? items : joined;
  // Beside values of unknown or of several kinds, a `None` marks a place that has no value yet.
  const others = withoutNone(joined);
  // So it does in a node of a linked list, which is a list of its neighbours and a value.
  const marksPlace =
    others.kind === "union" || others.kind === "never" || isDynamic(others) || isInstanceOf(others, "list");
  if (isWaiting || (others !== joined && marksPlace))
    return unionOf([placeholderFor(joined.kind === "none" ? UNKNOWN : joined), OPEN]);
  return unionOf([armsOf(joined).some(isDynamic) ? partlySeenItems(joined) : joined, OPEN]);
}
