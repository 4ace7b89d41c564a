/** The Python values that a classic column holds. */
import type * as ast from "../../../syntax/tree";
import { ANY, UNKNOWN } from "../../../types/create";
import { type ClassInfo, isDynamic, type Type } from "../../../types/type";
import { optionalOf } from "../../../types/union";
import { keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import { defaultInstance, isSubclassOf, shapeOf } from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { nullableByDefault } from "../../leniency";
import { flagIn } from "../dataclasses/options";
import type { MappedCall } from "./attributes";

/** By the nearest of SQLAlchemy's own classes. */
const VALUES = new Map([
  ["String", "str"],
  ["Integer", "int"],
  ["Float", "float"],
  ["Numeric", "decimal.Decimal"],
  ["Boolean", "bool"],
  ["DateTime", "datetime.datetime"],
  ["Date", "datetime.date"],
  ["Time", "datetime.time"],
  ["Interval", "datetime.timedelta"],
  ["_Binary", "bytes"],
  ["Uuid", "uuid.UUID"],
]);
const OTHER_KINDS = ["Enum", "JSON", "ARRAY", "SET"];

/** Options under which a type holds another class than the one in the table. */
const CONVERSIONS = ["asdecimal", "as_uuid", "as_tuple"];

/** Whether it is the type of a column whose expressions have no operators beyond the usual ones. */
export function isPlainValue(type: Type): boolean {
  return type.kind === "instance" && [...VALUES.values()].includes(type.cls.known);
}

/** Absent for a class of the project's or of another library, which may convert its values. */
function kindOf(checker: Checker, cls: ClassInfo): string | undefined {
  const { mro } = shapeOf(checker, cls);
  return cls.fullName.startsWith("sqlalchemy.")
    ? mro.find((each) => VALUES.has(each.cls.name) || OTHER_KINDS.includes(each.cls.name))?.cls.name
    : undefined;
}

function enumValues(checker: Checker, { scope }: MappedCall, first: ast.Expression | undefined): Type {
  if (first?.kind === "String") return checker.standard.str;
  const meaning = first && meaningOf(checker, scope, first);
  return meaning?.kind === "class" ? defaultInstance(checker, meaning.cls) : UNKNOWN;
}

export function columnValues(checker: Checker, column: MappedCall): Type {
  const { args, scope } = column;
  const given = keywordArgument(args, "type_");
  for (const node of given ? [given] : positionalArguments(args).slice(0, 2)) {
    const meaning = meaningOf(checker, scope, node.kind === "Call" ? node.callee : node);
    if (meaning.kind !== "class" || !isSubclassOf(checker, meaning.cls, "sqlalchemy.sql.type_api.TypeEngine")) continue;
    const options = node.kind === "Call" ? node.args : [];
    const kind = kindOf(checker, meaning.cls);
    const isConverted = CONVERSIONS.some((name) => keywordArgument(options, name)) && !flagIn(options, "as_uuid");
    if (!kind || isConverted) return UNKNOWN;
    if (kind === "Enum") return enumValues(checker, column, positionalArguments(options)[0]);
    if (kind === "ARRAY") return checker.standard.instance("list", [ANY]);
    const value = VALUES.get(kind);
    return value ? checker.standard.instance(value) : ANY;
  }
  return UNKNOWN;
}

export function isRequired({ args }: MappedCall): boolean {
  return flagIn(args, "nullable") === false || flagIn(args, "primary_key") === true;
}

/** Only `nullable=True`, on a column that nothing fills, shows that its author expects `None`. */
export function columnType(checker: Checker, column: MappedCall): Type {
  const values = columnValues(checker, column);
  if (isDynamic(values) || isRequired(column)) return values;
  const isFilled = ["default", "server_default"].some((name) => {
    const given = keywordArgument(column.args, name);
    return given !== undefined && !(given.kind === "Constant" && given.value === "None");
  });
  return flagIn(column.args, "nullable") && !isFilled ? optionalOf(values) : nullableByDefault(values);
}
