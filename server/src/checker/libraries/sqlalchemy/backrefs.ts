/** The attribute that one model's `relationship(backref=…)` gives to another, which may be in any file. */
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import type { ClassInfo } from "../../../types/type";
import { keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import { type ClassMember, synthesizedMember } from "../../declarations/class-members";
import { classOfScope } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { defineIndexKind, indexEntries } from "../../project-index/entries";
import { WORD, wordsCapturedBy } from "../../project-index/kinds";
import { type MappedCall, mappedParts } from "./attributes";
import { isModel } from "./bases";
import { backrefType } from "./relationships";
import { targetOf } from "./targets";

/** Keys that no attribute can have. */
const EVERY_BACKREF = "*";
const COMPUTED_NAME = "?";

export function backrefName({ args }: ast.Call): ast.Expression | undefined {
  const given = keywordArgument(args, "backref");
  if (given?.kind !== "Call") return given?.kind === "Constant" ? undefined : given;
  return positionalArguments(given.args)[0] ?? keywordArgument(given.args, "name") ?? given;
}

const skimNames = wordsCapturedBy(String.raw`\bbackref\s*=[^"']{0,200}["'](${WORD})|\bname\s*=\s*["'](${WORD})`);

/** Calls that have a `backref`, by its name. */
const BACKREFS = defineIndexKind<ast.Call>({
  name: "backrefs",
  skim: (text) => (text.includes("backref") ? [EVERY_BACKREF, COMPUTED_NAME, ...skimNames(text)] : []),
  read(node, add) {
    const name = node.kind === "Call" ? backrefName(node) : undefined;
    if (node.kind !== "Call" || !name) return;
    add(EVERY_BACKREF, node);
    add(name.kind === "String" ? name.value : COMPUTED_NAME, node);
  },
});

interface Backref {
  readonly relationship: MappedCall;
  readonly name: ast.Expression | undefined;
  /** Absent when it cannot be told. */
  readonly target: ClassInfo | undefined;
}

function backrefsUnder(checker: Checker, key: string, from: Scope): Backref[] {
  return indexEntries(checker, BACKREFS, key, from).map(({ node, scope }) => {
    const relationship = { kind: "relationship", args: node.args, scope } as const;
    return { relationship, name: backrefName(node), target: targetOf(checker, relationship) };
  });
}

/** One whose target or whose name cannot be told may be this one, and gives a member of unknown type. */
export function backrefMember(checker: Checker, cls: ClassInfo, name: string, from: Scope): ClassMember | undefined {
  const named = backrefsUnder(checker, name, from);
  const sure = named.filter(({ target }) => target === cls);
  const [first] = sure;
  if (!first) {
    const isPossible =
      named.some(({ target }) => !target) ||
      backrefsUnder(checker, COMPUTED_NAME, from).some(({ target }) => target === cls);
    return isPossible ? synthesizedMember(cls, name, UNKNOWN, { storage: "either" }) : undefined;
  }
  const { scope } = first.relationship;
  // A mixin's relationship, or one that a function makes, belongs to a model that does not show here.
  const owner = scope.kind === "class" && sure.length === 1 ? classOfScope(checker, scope) : undefined;
  const type = owner && isModel(checker, owner) ? backrefType(checker, first.relationship, owner, cls) : UNKNOWN;
  return synthesizedMember(cls, name, type, {
    ...mappedParts(checker, cls, type),
    origin: first.name && { scope, node: first.name },
  });
}

export function backrefNames(checker: Checker, cls: ClassInfo, from: Scope): string[] {
  return backrefsUnder(checker, EVERY_BACKREF, from).flatMap(({ name, target }) =>
    target === cls && name?.kind === "String" ? [name.value] : [],
  );
}
