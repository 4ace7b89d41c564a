/** What one test of a row or a query set shows of another expression. */
import type * as ast from "../../../syntax/tree";
import { literalOf, NONE } from "../../../types/create";
import { returnTypeOf, type Type } from "../../../types/type";
import { armsOf, withoutNone } from "../../../types/union";
import type { Body } from "../../engine/body";
import { textOf } from "../../engine/reads";
import { isTestModule } from "../../engine/test-modules";
import { peek } from "../../expressions/infer";
import { narrowedType, placeOf } from "../../flow/places";
import type { Place } from "../../flow/state";
import { rowInTest } from "../../leniency";
import { memberOf } from "../../members/members";
import { type Cause, type Narrowing, narrowPlace } from "../../narrowing/narrow";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Library } from "../library";
import { isModel } from "./classes";
import { isForeignKey, modelFields } from "./fields";
import { rowIn } from "./managers";

const NOT_NONE: Narrowing = { filter: withoutNone, isExtended: true };

/** `order.customer_id` is set just when `order.customer` is. */
function narrowRelation(body: Body, { value, name }: ast.Attribute, cause: Cause): void {
  const { checker, flow } = body;
  const row = peek(body, value);
  const cls = runtimeInstance(checker, row)?.cls;
  const field = cls && modelFields(checker, cls).find((each) => isForeignKey(each) && `${each.name}_id` === name.text);
  const parent = field && placeOf(body, value, "create");
  const declared = parent && memberOf(checker, row, field.name)?.type;
  if (!declared) return;
  const place = flow.child(parent, field.name);
  narrowPlace(body, place, place.fact?.type ?? declared, NOT_NONE, cause);
}

/** These leave a query with the same rows. */
const REORDERING = ["all", "order_by", "reverse", "distinct", "select_related", "prefetch_related"];

/** A query's start, if that is a place, and the text of the calls that choose its rows from there. */
function queryOf(body: Body, rows: ast.Expression): { start: ast.Expression; key: string } {
  let [start, key] = [rows, "first()"];
  while (start.kind === "Call" && start.callee.kind === "Attribute") {
    const { name, value } = start.callee;
    if (!REORDERING.includes(name.text)) key += textOf(body.checker, body.home, { start: name.start, end: start.end });
    start = value;
  }
  return { start, key };
}

function narrowFirstRow(body: Body, rows: ast.Expression, cause: Cause): void {
  const method = rowIn(body.checker, peek(body, rows)) && memberOf(body.checker, peek(body, rows), "first")?.type;
  const { start, key } = queryOf(body, rows);
  const parent = method?.kind === "function" ? placeOf(body, start, "create") : undefined;
  if (parent && method?.kind === "function")
    narrowPlace(body, body.flow.child(parent, key), returnTypeOf(method), { ...NOT_NONE, isPresent: true }, cause);
}

function firstRow(body: Body, node: ast.Call, rows: ast.Expression, result: Type): Type | undefined {
  const { start, key } = queryOf(body, rows);
  const parent: Place | undefined = placeOf(body, start, "existing");
  // A query set is true when it has rows. A manager always is.
  const isTrue = start === rows && parent?.fact?.truth === true && memberOf(body.checker, peek(body, rows), "__bool__");
  const place = parent?.children?.get(key);
  if (isTrue) return withoutNone(result);
  if (place?.fact?.type) return narrowedType(body, node, result, place);
  return isTestModule(body.file) ? rowInTest(result) : undefined;
}

function isFirstOrLast(callee: Type): boolean {
  const name = callee.kind === "function" ? callee.definition?.fullName : undefined;
  return name === "django.db.models.query.QuerySet.first" || name === "django.db.models.query.QuerySet.last";
}

export const DJANGO_NARROWING: Library = {
  narrowed(body, reference, { filter }, cause) {
    const { standard, host } = body.checker;
    const rulesOut = (type: Type): boolean => filter(type).kind === "never" && host.extendedNarrowing(body.file);
    if (reference.kind === "Attribute") {
      if (reference.name.text.endsWith("_id") && rulesOut(NONE)) narrowRelation(body, reference, cause);
    } else if (reference.kind === "Call" && reference.callee.kind === "Attribute" && reference.args.length === 0) {
      const { name, value } = reference.callee;
      const empty =
        name.text === "exists"
          ? literalOf(standard.bool.cls, false)
          : name.text === "count"
            ? literalOf(standard.int.cls, 0)
            : undefined;
      if (empty && rulesOut(empty)) narrowFirstRow(body, value, cause);
    }
  },
  attributeRead(body, { value, name }, type) {
    if (!armsOf(type).includes(NONE) || !isTestModule(body.file)) return undefined;
    const isField = (row: Type): boolean => {
      const cls = runtimeInstance(body.checker, row)?.cls;
      return (
        cls !== undefined &&
        isModel(body.checker, cls) &&
        modelFields(body.checker, cls).some((field) => field.name === name.text)
      );
    };
    return armsOf(peek(body, value)).some(isField) ? rowInTest(type) : undefined;
  },
  refines: isFirstOrLast,
  call: (body, node, callee) =>
    callee.kind === "function" &&
    isFirstOrLast(callee) &&
    node.callee.kind === "Attribute" &&
    node.args.length === 0 &&
    body.checker.host.extendedNarrowing(body.file)
      ? firstRow(body, node, node.callee.value, returnTypeOf(callee))
      : undefined,
};
