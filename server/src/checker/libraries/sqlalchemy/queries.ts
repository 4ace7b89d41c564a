/** What a query has and gives, beyond what SQLAlchemy declares. */
import { lookupName } from "../../../scopes/lookup";
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import { substitute } from "../../../types/substitute";
import type { ClassInfo, Type } from "../../../types/type";
import { withoutNone } from "../../../types/union";
import type { Argument } from "../../calls/arguments";
import { callType } from "../../calls/call";
import {
  type ClassMember,
  memberType,
  ownMember,
  ownMemberNames,
  synthesizedMember,
} from "../../declarations/class-members";
import { selfVariable, typeParametersOf } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { isTestModule } from "../../engine/test-modules";
import { rowInTest } from "../../leniency";
import { memberOf } from "../../members/members";
import { lastNameOf } from "../../project-index/kinds";
import { definitionUnder } from "../called";
import { importedInstance } from "../imported";
import type { Library } from "../library";
import { extensionQuery } from "./extension";

const QUERY = "sqlalchemy.orm.query.Query";
const SCOPED_SESSION = "sqlalchemy.orm.scoping.scoped_session";

/** The methods that search extensions put on the query class of each model that they index, with their packages. */
const SEARCHES = new Map([
  ["whooshee_search", "flask_whooshee"],
  ["msearch", "flask_msearch"],
  ["whoosh_search", "flask_whooshalchemy"],
]);

/** A session's queries are declared as SQLAlchemy's own class, but under Flask-SQLAlchemy they are the extension's. */
function extensionMember(checker: Checker, cls: ClassInfo, name: string, from: Scope): ClassMember | undefined {
  const extension = extensionQuery(checker, from);
  const member = extension && ownMember(checker, extension, name);
  if (!extension || !member) return undefined;
  const synthesized = substitute(memberType(checker, member), (variable) => {
    if (variable === selfVariable(checker, extension)) return selfVariable(checker, cls);
    return variable.owner === extension.node ? (typeParametersOf(checker, cls)[0] ?? UNKNOWN) : undefined;
  });
  return { ...member, owner: cls, synthesized };
}

/** Before version 2, a scoped session is given the session's methods as it is imported. */
function sessionMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  if (cls.bodyScope?.symbols.has("query")) return undefined;
  const member = memberOf(checker, importedInstance(checker, cls.outerScope, "sqlalchemy.orm.Session"), name);
  return member && synthesizedMember(cls, name, member.type, { storage: "instance" });
}

/** Whether the statement selects one `count(…)` of all its rows. `seen` holds the variables that led here. */
function isCount(scope: Scope, node: ast.Expression | undefined, seen: readonly string[] = []): boolean {
  if (node?.kind === "Name") {
    if (seen.includes(node.text)) return true;
    const bindings = scope.kind === "function" ? (lookupName(scope, node.text)?.bindings ?? []) : [];
    return (
      bindings.length > 0 &&
      bindings.every((each) => each.kind === "variable" && isCount(scope, each.value, [...seen, node.text]))
    );
  }
  if (node?.kind !== "Call") return false;
  const name = lastNameOf(node.callee);
  const first = node.args[0]?.value;
  if (name === "select") return first?.kind === "Call" && lastNameOf(first.callee) === "count";
  if (name === "execute") return isCount(scope, first, seen);
  return node.callee.kind === "Attribute" && name !== "group_by" && isCount(scope, node.callee.value, seen);
}

const ROW_GETTERS = ["first", "get", "one_or_none", "scalar", "scalar_one_or_none"];

/** Whether it is one of the methods of a query, a session or a result that give a row or `None`. */
function getsRow(callee: Type): boolean {
  return ROW_GETTERS.includes(definitionUnder(callee, "sqlalchemy.")?.name ?? "");
}

const SELECTORS = ["select", "query", "with_entities", "with_only_columns"];

/** `select(*columns)` would match the overload for ten or more of them. The last one is for any number. */
function overloadForAnyNumber(callee: Type, args: readonly Argument[]): Type | undefined {
  const isSpread = callee.kind === "overloaded" && args.some(({ star }) => star === "*");
  return isSpread && SELECTORS.includes(definitionUnder(callee, "sqlalchemy.")?.name ?? "")
    ? callee.overloads.at(-1)
    : undefined;
}

export const SQLALCHEMY_QUERIES: Library = {
  // What older releases put on it with `setattr` are the members of a session.
  isClosed: (_checker, cls) => cls.fullName === SCOPED_SESSION,
  suppliedMember(checker, cls, name, from) {
    if (cls.fullName === SCOPED_SESSION) return sessionMember(checker, cls, name);
    if (cls.fullName !== QUERY) return undefined;
    const provider = SEARCHES.get(name);
    return provider && checker.host.resolveImport(checker.fileOf(from), 0, [provider])
      ? synthesizedMember(cls, name, UNKNOWN)
      : extensionMember(checker, cls, name, from);
  },
  suppliedNames(checker, cls, from) {
    const extension = cls.fullName === QUERY ? extensionQuery(checker, from) : undefined;
    return extension ? ownMemberNames(checker, extension) : [];
  },
  refines: getsRow,
  call(body, node, callee, args, expected) {
    const general = overloadForAnyNumber(callee, args);
    if (general) return callType(body, general, args, node, expected);
    if (!getsRow(callee) || node.callee.kind !== "Attribute") return undefined;
    const row = callType(body, callee, args, node, expected);
    // A count always gives a row.
    if (isCount(body.scope, node.args[0]?.value ?? node.callee.value)) return withoutNone(row);
    return isTestModule(body.file) && row.kind === "union" ? rowInTest(row) : row;
  },
};
