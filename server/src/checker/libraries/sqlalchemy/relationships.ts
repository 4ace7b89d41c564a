/** What a relationship with no `Mapped[…]` annotation gives on a row, at each of its ends. */
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import type { ClassInfo, Type } from "../../../types/type";
import { isNoneConstant, keywordArgument } from "../../declarations/call-syntax";
import { defaultInstance } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { textOf } from "../../engine/reads";
import { nullableByDefault } from "../../leniency";
import { lastNameOf } from "../../project-index/kinds";
import { flagIn } from "../dataclasses/options";
import { importedInstance } from "../imported";
import type { MappedCall } from "./attributes";
import { isRequired } from "./columns";
import { foreignKeys, targetOf } from "./targets";

/** How many rows one end of a relationship gives. `oneOrNone` is not sure to have its row. */
type Count = "one" | "oneOrNone" | "many";

/** The counts at the end that declares the relationship, and at the far one. */
type Counts = readonly [near: Count, far: Count];

function countOfKeys(keys: readonly [string, MappedCall][]): Count {
  return keys.every(([, column]) => isRequired(column)) ? "one" : "oneOrNone";
}

/** The words of an option that names columns, which may be code or a string of code. */
function wordsOf(checker: Checker, { args, scope }: MappedCall, option: string): string[] | undefined {
  const given = keywordArgument(args, option);
  return given && (textOf(checker, scope, given).match(/\w+/g) ?? []);
}

function countsOf(checker: Checker, relationship: MappedCall, owner: ClassInfo, target: ClassInfo): Counts | undefined {
  const { args } = relationship;
  const secondary = keywordArgument(args, "secondary") ?? args.filter(({ name, star }) => !name && !star)[1]?.value;
  if (secondary && !isNoneConstant(secondary)) return ["many", "many"];
  const named = wordsOf(checker, relationship, "foreign_keys") ?? wordsOf(checker, relationship, "primaryjoin");
  const keys = (from: ClassInfo, to: ClassInfo): [string, MappedCall][] =>
    foreignKeys(checker, from, to).filter(([name]) => named?.includes(name) ?? true);
  const [outgoing, incoming] = [keys(owner, target), keys(target, owner)];
  if (owner === target && outgoing.length > 0) {
    if (keywordArgument(args, "remote_side")) return ["oneOrNone", "many"];
    return named?.includes("remote") ? undefined : ["many", "oneOrNone"];
  }
  if (outgoing.length > 0 === incoming.length > 0) return undefined;
  return outgoing.length > 0 ? [countOfKeys(outgoing), "many"] : ["many", countOfKeys(incoming)];
}

const LOADERS = new Map([
  ["dynamic", "sqlalchemy.orm.dynamic.AppenderQuery"],
  ["write_only", "sqlalchemy.orm.writeonly.WriteOnlyCollection"],
]);

/** The class that stands in for the list, where the rows are not loaded with their owner. */
export function loaderOf(options: readonly ast.Argument[]): string | undefined {
  const lazy = keywordArgument(options, "lazy");
  return lazy?.kind === "String" ? LOADERS.get(lazy.value) : undefined;
}

/** `options` are those of `relationship(…)` or of `backref(…)`, which overrule what the keys say. */
function endType(
  checker: Checker,
  scope: Scope,
  options: readonly ast.Argument[],
  row: Type,
  byKeys: Count | undefined,
): Type {
  const lazy = keywordArgument(options, "lazy");
  const isReadable = !lazy || lazy.kind === "String" || lazy.kind === "Constant";
  if (!isReadable || options.some(({ star, name }) => star || name?.text === "query_class")) return UNKNOWN;
  const loader = loaderOf(options);
  if (loader) return importedInstance(checker, scope, loader, row);
  const collection = keywordArgument(options, "collection_class");
  if (collection) return lastNameOf(collection) === "set" ? checker.standard.instance("set", [row]) : UNKNOWN;
  const usesList = flagIn(options, "uselist");
  const count = usesList ? "many" : usesList === false && byKeys !== "one" ? "oneOrNone" : byKeys;
  if (count === "many") return checker.standard.instance("list", [row]);
  if (!count || row === UNKNOWN) return UNKNOWN;
  return count === "one" ? row : nullableByDefault(row);
}

export function relationshipType(checker: Checker, relationship: MappedCall, owner: ClassInfo): Type {
  const target = targetOf(checker, relationship);
  const counts = target && countsOf(checker, relationship, owner, target);
  const row = target ? defaultInstance(checker, target) : UNKNOWN;
  return endType(checker, relationship.scope, relationship.args, row, counts?.[0]);
}

/** The type of the attribute that the relationship's `backref` gives to `target`. */
export function backrefType(checker: Checker, relationship: MappedCall, owner: ClassInfo, target: ClassInfo): Type {
  const given = keywordArgument(relationship.args, "backref");
  const options = given?.kind === "Call" ? given.args : [];
  const counts = countsOf(checker, relationship, owner, target);
  return endType(checker, relationship.scope, options, defaultInstance(checker, owner), counts?.[1]);
}
