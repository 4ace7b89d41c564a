import type * as ast from "../../syntax/tree";
import { instanceOf, OPEN, UNKNOWN } from "../../types/create";
import { substitute } from "../../types/substitute";
import { Has, isDynamic, stringValueOf, type Type } from "../../types/type";
import { armsOf, unionOf } from "../../types/union";
import { recordFrom } from "../containers/records";
import { itemFor, typedDictShape, type TypedDictShape } from "../declarations/typed-dicts";
import { type Body, locationIn, report } from "../engine/body";
import { isAssignable } from "../relations/assignable";
import { mismatchOf } from "../relations/mismatch";
import { elementType, hashed, wantedArguments, wouldFit } from "./displays";
import { infer, peek } from "./infer";
import { mappingTypes } from "./iteration";

export function inferDict(body: Body, node: ast.Dict, expected: Type | undefined): Type {
  const { checker } = body;
  const cls = checker.standard.get("dict");
  const candidates = wantedArguments(checker, cls, expected);
  const typedDict = expected && chooseTypedDict(body, node, expected, candidates.length > 0);
  if (typedDict) return typedDict;
  const fits = ([key = UNKNOWN, value = UNKNOWN]: readonly Type[]): boolean =>
    node.entries.every((entry) => !entry.key || (wouldFit(body, entry.key, key) && wouldFit(body, entry.value, value)));
  const [wantedKey, wantedValue] = (candidates.length > 1 ? candidates.find(fits) : candidates[0]) ?? [];
  const keys: Type[] = [];
  const values: Type[] = [];
  for (const { key, value } of node.entries) {
    const spread = key
      ? undefined
      : mappingTypes(
          body,
          infer(body, value, wantedKey && wantedValue && instanceOf(cls, [wantedKey, wantedValue])),
          value,
        );
    keys.push(key ? hashed(body, key, infer(body, key, wantedKey)) : (spread?.key ?? UNKNOWN));
    values.push(spread ? spread.value : infer(body, value, wantedValue));
  }
  const [key, value] = [elementType(checker, keys, wantedKey), elementType(checker, values, wantedValue)];
  if (wantedValue && !(wantedValue.flags & Has.Unsolved) && wantedValue.kind !== "unknown")
    return instanceOf(cls, [key, value]);
  const names = node.entries.map((entry) =>
    entry.key?.kind === "String" && !entry.key.isBytes ? entry.key.value : undefined,
  );
  const isKeyedByText = !wantedKey || isAssignable(checker, checker.standard.str, wantedKey);
  const record =
    isKeyedByText &&
    recordFrom(
      checker,
      values.map((type, i) => [names[i], type]),
    );
  if (record) return record;
  return instanceOf(cls, [key, value.kind === "union" && !wantedValue ? unionOf([value, OPEN]) : value]);
}

function chooseTypedDict(body: Body, node: ast.Dict, expected: Type, hasAlternative: boolean): Type | undefined {
  const typedDicts = armsOf(expected).filter((arm) => typedDictShape(body.checker, arm));
  const isForced = typedDicts.length === 1 && expected === typedDicts[0];
  const fitting = isForced ? expected : typedDicts.find((arm) => wouldFit(body, node, arm));
  const isOpen = hasAlternative || armsOf(expected).some(isDynamic);
  const chosen = fitting ?? (isOpen ? undefined : closestTypedDict(body, node, typedDicts));
  const shape = chosen && typedDictShape(body.checker, chosen);
  if (!shape) return undefined;
  if (!checkTypedDictEntries(body, node, node.entries, chosen, shape)) body.refusals++;
  return chosen.flags & Has.Unsolved ? substitute(chosen, () => UNKNOWN) : chosen;
}

/** The arm that most of the display's entries suit. */
function closestTypedDict(body: Body, node: ast.Dict, typedDicts: readonly Type[]): Type | undefined {
  const score = (typedDict: Type): number =>
    node.entries.filter(({ key, value }) => {
      const item = key?.kind === "String" ? typedDictShape(body.checker, typedDict)?.items.get(key.value) : undefined;
      return item && wouldFit(body, value, item.type);
    }).length;
  return typedDicts.toSorted((left, right) => score(right) - score(left))[0];
}

export interface TypedDictEntry {
  /** A keyword's name, for `Movie(title=…)`. Absent for `**other`. */
  readonly key: ast.Expression | ast.Identifier | undefined;
  readonly value: ast.Expression;
}

/** Infers the entries as the items of a TypedDict, reporting each fault. True when there is none. */
export function checkTypedDictEntries(
  body: Body,
  site: ast.Node,
  entries: readonly TypedDictEntry[],
  typedDict: Type,
  shape: TypedDictShape,
): boolean {
  const { checker } = body;
  const { refusals } = body;
  const missing = new Set([...shape.items].filter(([, item]) => item.isRequired).map(([key]) => key));
  let isValid = true;
  let hasStrayKey = false;
  const checkValue = (key: string, type: Type, span: ast.Span, node?: ast.Expression): void => {
    const item = itemFor(shape, key);
    if (!item || isAssignable(checker, type, item.type)) return;
    isValid = false;
    report(body, "wrongItem", span, {
      key,
      typedDict,
      ...mismatchOf(checker, type, item.type, node),
      declared: locationIn(checker, item.scope, item.node),
    });
  };
  for (const { key: keyNode, value } of entries) {
    if (!keyNode) {
      const unpacked = infer(body, value);
      const spread = typedDictShape(checker, unpacked);
      if (!spread) {
        missing.clear();
        if (!checkUnpackedMapping(body, value, unpacked, typedDict, shape)) isValid = false;
      }
      for (const [key, item] of spread?.items ?? []) {
        if (item.isRequired) missing.delete(key);
        const isReplaced = entries.some(
          (entry) => entry.key && entry.key.start > value.start && keyOf(body, entry.key) === key,
        );
        if (!isReplaced) checkValue(key, item.type, value);
        if (itemFor(shape, key) || !item.isRequired) continue;
        isValid = false;
        report(body, "unpackedUnknownKey", value, { key, typedDict });
      }
      continue;
    }
    const keyType = keyNode.kind === "Identifier" ? checker.standard.literal(keyNode.text) : infer(body, keyNode);
    const key = stringValueOf(keyType);
    const item = key === undefined ? undefined : itemFor(shape, key);
    const type = infer(body, value, item?.type);
    if (key !== undefined && item) {
      missing.delete(key);
      checkValue(key, type, value, value);
      continue;
    }
    hasStrayKey = true;
    if (isDynamic(keyType) || (key === undefined && shape.extra && isAssignable(checker, type, shape.extra.type)))
      continue;
    isValid = false;
    if (key === undefined) report(body, "keyNotLiteral", keyNode, { typedDict });
    else
      report(body, "unknownKey", keyNode, {
        key,
        typedDict,
        keys: [...shape.items.keys()],
        node: keyNode,
        culprit: undefined,
      });
  }
  // A stray key is most likely the missing one, misspelt.
  if (missing.size > 0 && !hasStrayKey) report(body, "missingKeys", site, { typedDict, keys: [...missing] });
  return isValid && (missing.size === 0 || hasStrayKey) && body.refusals === refusals;
}

function keyOf(body: Body, key: ast.Expression | ast.Identifier): string | undefined {
  return key.kind === "Identifier" ? key.text : stringValueOf(peek(body, key));
}

/** The keys of a plain mapping are not known, so it is refused only if its values suit none of the items. */
function checkUnpackedMapping(
  body: Body,
  node: ast.Expression,
  type: Type,
  typedDict: Type,
  shape: TypedDictShape,
): boolean {
  const { checker } = body;
  const { value } = mappingTypes(body, type, node);
  const items = [...shape.items.values(), ...(shape.extra ? [shape.extra] : [])];
  const suits = (item: Type): boolean =>
    isAssignable(checker, item, value) || armsOf(value).some((arm) => isAssignable(checker, arm, item));
  if (value.kind === "never" || items.some((item) => suits(item.type))) return true;
  report(body, "unpackedWrongValues", node, { type: value, typedDict });
  return false;
}
