/** Writes out the abstract and protocol members that a class still lacks. */
import type { ClassMember } from "../../../checker/declarations/class-members";
import { code } from "../../../diagnostics/wording";
import { scopeOf } from "../../../scopes/binder";
import type * as ast from "../../../syntax/tree";
import { docstringOf } from "../../../syntax/walk";
import { substituteFunction } from "../../../types/substitute";
import type { ClassInfo } from "../../../types/type";
import { overrideHeader } from "../../completions/override-header";
import { decoratorOf } from "../../completions/overrides";
import { indentationAt, indentUnitOf, replacement, startsLine } from "../../editing/layout";
import { importEdits, type Writer, writerAt } from "../../editing/name-text";
import { classOfScope, ownInstance, selfVariable, shapeOf } from "../../semantics/classes";
import { declaredSignature, isTrivialBody } from "../../semantics/functions";
import {
  abstractMembers,
  findMember,
  inheritedMemberNames,
  isAbstractMethod,
  memberOf,
  memberSubstitution,
} from "../../semantics/members";
import { siteAt } from "../../semantics/sites";
import type { View } from "../../semantics/view";
import { type Plan, type Refactoring, refuse } from "../refactoring";
import { writeType } from "./signatures";
import { defineBelow, statementAround } from "./statements";

export function implementMembers(view: View, span: ast.Span): Refactoring[] {
  const { checker, file } = view;
  const site = statementAround(siteAt(file, span.start));
  const node = site?.node;
  if (!site || node?.kind !== "ClassDef" || node.args.length === 0 || span.start > (node.body[0]?.start ?? Infinity))
    return [];
  const cls = classOfScope(checker, scopeOf(node, site.scope));
  const missing = shapeOf(checker, cls).isProtocol ? [] : missingMembers(view, cls);
  const [first, second] = missing;
  if (!first) return [];
  const title = second ? `Implement ${missing.length} missing members` : `Implement ${code(first.name)}`;
  return [{ kind: "quickfix", title, plans: () => [planFor(view, node, cls, missing)] }];
}

function missingMembers({ checker }: View, cls: ClassInfo): ClassMember[] {
  const isUnwritten = ({ owner, symbol }: ClassMember): boolean =>
    shapeOf(checker, owner).isProtocol &&
    !checker.fileOf(owner.outerScope).isStub &&
    (symbol?.bindings.every((each) => each.kind === "function" && isTrivialBody(each.node.body)) ?? false);
  return inheritedMemberNames(checker, cls)
    .flatMap((name) => findMember(checker, cls, name) ?? [])
    .filter((member) => member.owner !== cls)
    .filter(
      (member) =>
        abstractMembers(checker, cls).includes(member.name) || isAbstractMethod(checker, member) || isUnwritten(member),
    );
}

function planFor(view: View, node: ast.ClassDef, cls: ClassInfo, missing: readonly ClassMember[]): Plan {
  const { file } = view;
  const { source } = file;
  const last = node.body.at(-1);
  if (!last || !cls.bodyScope) refuse("The class has no body yet.");
  const isInline = !startsLine(source, last.start);
  const isPlaceholder = node.body.length === 1 && isTrivialBody(node.body) && !docstringOf(node.body);
  if (isInline && !isPlaceholder) refuse("The class's body is on the line of its header.");
  const indentation = indentationAt(source, last.start) + (isInline ? indentUnitOf(file) : "");
  const writer = writerAt(view, cls.bodyScope, last.end);
  const text = missing
    .flatMap((member) => definitionsOf(writer, cls, member))
    .map((lines) => lines.map((line) => indentation + line).join(source.lineBreak))
    .join(source.lineBreak.repeat(2));
  const start = source.text.slice(0, last.start).replace(/[ \t]+$/, "").length;
  const edit = isPlaceholder
    ? replacement({ start, end: last.end }, (isInline ? source.lineBreak : "") + text)
    : defineBelow(file, last, text);
  return { changes: [{ path: file.path, edits: [...importEdits(writer), edit] }], mends: true };
}

/** The lines of each: a property may have a setter too. */
function definitionsOf(writer: Writer, cls: ClassInfo, member: ClassMember): string[][] {
  const { checker, file } = writer.analysis;
  const { name, symbol } = member;
  const instance = ownInstance(checker, cls);
  const signatures = (symbol?.bindings ?? []).flatMap((each) =>
    each.kind === "function" ? declaredSignature(checker, each) : [],
  );
  if (signatures.length === 0)
    return [[`${name}: ${writeType(writer, memberOf(checker, instance, name)?.type) ?? "object"}`]];
  const substitution = memberSubstitution(checker, member, instance, selfVariable(checker, cls));
  return signatures
    .filter(({ definition }, i) => definition?.accessor || i === signatures.length - 1)
    .map((declared) => {
      const { accessor, binding } = declared.definition ?? {};
      const decorator = accessor && accessor !== "getter" ? `${name}.${accessor}` : decoratorOf(declared);
      const header = overrideHeader(writer, declared, substituteFunction(declared, substitution));
      return [
        ...(decorator ? [`@${decorator}`] : []),
        `${binding?.node.isAsync && !binding.node.isGenerator ? "async " : ""}def ${name}${header.text}:`,
        indentUnitOf(file) + (file.isStub ? "..." : "raise NotImplementedError"),
      ];
    });
}
