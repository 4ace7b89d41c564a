/** Attributes that a class has although no statement in it, and no backref, declares them. */
import type { Scope } from "../../../scopes/scope";
import { UNKNOWN } from "../../../types/create";
import type { ClassInfo, Type } from "../../../types/type";
import { positionalArguments } from "../../declarations/call-syntax";
import { selfVariable } from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { textOf } from "../../engine/reads";
import { storesNamed } from "../../members/stores";
import { indexEntries } from "../../project-index/entries";
import { CALLS, lastNameOf } from "../../project-index/kinds";
import { importedInstance } from "../imported";
import { assignedIn, isMadeBase } from "./bases";

/** Whether the class takes its columns from a table that is described somewhere else, or read from the database. */
function hasSeparateTable(checker: Checker, cls: ClassInfo): boolean {
  const options = assignedIn(cls, "__table_args__");
  return (
    assignedIn(cls, "__table__") !== undefined ||
    cls.fullName.endsWith(".DeferredReflection") ||
    (options !== undefined && textOf(checker, cls.outerScope, options).includes("autoload"))
  );
}

export function isMappedImperatively(checker: Checker, cls: ClassInfo, from: Scope): boolean {
  return ["map_imperatively", "mapper"]
    .flatMap((callee) => indexEntries(checker, CALLS, callee, from))
    .some(({ node, scope }) => {
      const [mapped, table] = positionalArguments(node.args);
      const meaning = mapped && table && meaningOf(checker, scope, mapped);
      return meaning?.kind === "class" && meaning.cls === cls;
    });
}

/** `Base.query = session.query_property()` gives each model a query for its own rows. */
function hasQueryProperty(checker: Checker, from: Scope): boolean {
  return storesNamed(checker, "query", from).some(
    ({ binding: { value } }) => value?.kind === "Call" && lastNameOf(value.callee) === "query_property",
  );
}

export function unseenAttribute(checker: Checker, model: ClassInfo, name: string, from: Scope): Type | undefined {
  if (name === "query" && (isMadeBase(model) || model.name === "DeclarativeBase") && hasQueryProperty(checker, from))
    return importedInstance(checker, model.outerScope, "sqlalchemy.orm.Query", selfVariable(checker, model));
  // SQLAlchemy-Continuum adds `versions`, and the instrumentation keeps its state under `_sa_…`.
  const isAdded = name === "versions" ? assignedIn(model, "__versioned__") !== undefined : name.startsWith("_sa_");
  return isAdded || hasSeparateTable(checker, model) ? UNKNOWN : undefined;
}
