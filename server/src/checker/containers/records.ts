/** A dict that nothing declares, and whose keys are literal strings, is a record: each key has a type of its own. */
import { MAX_RECORD_KEYS } from "../../limits";
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { NEVER, NONE, UNKNOWN } from "../../types/create";
import { recordIn } from "../../types/details";
import type { RecordDetails, RecordItem, Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { type Body, report } from "../engine/body";
import { Checker } from "../engine/checker";
import { peek } from "../expressions/infer";
import { placeOf } from "../flow/places";
import { placeholderFor } from "../leniency";
import { defineIndexKind, indexEntries } from "../project-index/entries";
import { lastNameOf, WORD, wordsCapturedBy } from "../project-index/kinds";
import { joinTypes } from "../relations/join";
import { recordWith } from "../relations/records";
import { isTried } from "../statements/caught";
import { isContainerMethod, isNewContainer } from "./uses";

/** The record that `{"a": 1}` or `dict(a=1)` makes. Entries that are spread from a mapping have no key. */
export function recordFrom(
  checker: Checker,
  entries: readonly (readonly [string | undefined, Type])[],
): Type | undefined {
  if (entries.length === 0 || entries.length > MAX_RECORD_KEYS) return undefined;
  const items = new Map<string, RecordItem>();
  for (const [key, type] of entries) {
    if (key === undefined) return undefined;
    items.set(key, { type, isRequired: true });
  }
  return recordWith(checker, items, "open");
}

/** What reading the key gives. Absent if the record is not known to have it. */
export function recordItem({ standard }: Checker, { items, isClosed }: RecordDetails, key: string): Type | undefined {
  const type = items.get(key)?.type;
  if (type?.kind === "none" && !isClosed) return placeholderFor(UNKNOWN);
  return type && standard.widen(type);
}

/** `record["key"]`, where the record is one of those that `receiver` may be. */
export function readRecord(body: Body, node: ast.Subscript, receiver: Type, record: RecordDetails, key: string): Type {
  const stored = (each: RecordDetails | undefined): Type | undefined => each?.items.get(key)?.type;
  // Where another record has a value, `None` is an outcome, and holds no place for one.
  if (stored(record) === NONE && armsOf(receiver).some((arm) => (stored(recordIn(arm)) ?? NONE) !== NONE)) return NONE;
  const item = recordItem(body.checker, record, key);
  if (item) return item;
  if (record.isClosed && body.findings && !mayHaveBeenSet(body, node) && !isTried(body, node, "KeyError"))
    report(body, "keyNeverSet", node.index, { key, keys: [...record.items.keys()], node: node.index });
  return UNKNOWN;
}

/** The container in `container[key] = …` and `container.update(…)`, by its last name. */
const ITEM_STORES = defineIndexKind<ast.Expression>({
  name: "item stores",
  skim: wordsCapturedBy(String.raw`(${WORD})(?=\[[^\n]{0,200}\] *=(?!=)|\.(?:update|setdefault)\()`),
  read(node, add) {
    const stored =
      node.kind === "Assign" ? node.targets.flatMap((each) => (each.kind === "Subscript" ? each.value : [])) : [];
    const isUpdate = node.kind === "Call" && isContainerMethod(node.callee);
    for (const container of isUpdate && node.callee.kind === "Attribute" ? [node.callee.value] : stored)
      add(lastNameOf(container) ?? "", container);
  },
});

/** Other modules may fill a module's dict, and a dict that is reached in any other way may not be the one that we saw. */
function mayHaveBeenSet(body: Body, node: ast.Subscript): boolean {
  const symbol = node.value.kind === "Name" ? lookupName(body.scope, node.value.text) : undefined;
  const isOwn = symbol?.bindings.every((binding) => binding.kind === "variable" && isNewContainer(binding.value));
  if (!symbol || !isOwn || placeOf(body, node, "existing")?.fact?.type) return true;
  if (symbol.scope.kind === "function") return false;
  return indexEntries(body.checker, ITEM_STORES, symbol.name, body.home).some(
    ({ scope }) => scope.module !== body.home.module,
  );
}

const LOOK_UPS = new Set(["get", "pop", "setdefault"]);

/** `record.get("key", …)` and its kin, given the result that the class `dict` declares. */
export function lookUpInRecord(body: Body, { callee, args: [first, fallback] }: ast.Call, declared: Type): Type {
  if (callee.kind !== "Attribute" || !LOOK_UPS.has(callee.name.text) || first?.value.kind !== "String") return declared;
  const { checker } = body;
  const key = first.value.value;
  const records = armsOf(peek(body, callee.value)).map(recordIn);
  if (!records.every((record) => record !== undefined)) return declared;
  const isPresent = records.every(({ items }) => items.get(key)?.isRequired);
  const items = records.map((record) => recordItem(checker, record, key) ?? (record.isClosed ? NEVER : UNKNOWN));
  const absent = fallback
    ? checker.standard.widen(peek(body, fallback.value))
    : callee.name.text === "pop"
      ? NEVER
      : NONE;
  const type = joinTypes(checker, isPresent ? items : [...items, absent]);
  return type.kind === "never" ? UNKNOWN : type;
}
