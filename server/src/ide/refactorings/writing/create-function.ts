/** Defines the function or method that a call names, with parameters that suit its arguments. */
import { code } from "../../../diagnostics/wording";
import type { Scope } from "../../../scopes/scope";
import { KEYWORDS } from "../../../syntax/token";
import type * as ast from "../../../syntax/tree";
import { NONE } from "../../../types/create";
import { diagnosticsOf } from "../../diagnostics/diagnostics";
import { indentationAt, indentUnitOf, startsLine } from "../../editing/layout";
import { importEdits, writerAt } from "../../editing/name-text";
import { namesFromText } from "../../guards/fresh-name";
import { classOfValue } from "../../semantics/classes";
import { locationOf } from "../../semantics/modules";
import { callOfName, type Site, siteAt, siteOf } from "../../semantics/sites";
import { traceAt } from "../../semantics/traces";
import { type View, viewOf } from "../../semantics/view";
import { type Plan, type Refactoring, refuse } from "../refactoring";
import { type NewSignature, writeHeader } from "./signatures";
import { defineAbove, defineBelow, topStatementAt } from "./statements";

/** Where the definition goes: into a module, or into a class. */
interface Home {
  readonly view: View;
  readonly scope: Scope;
}

export function createFunction(view: View, span: ast.Span): Refactoring[] {
  const site = siteAt(view.file, span.start);
  const { node } = site;
  const call = callOfName(site);
  // A capital letter means a class.
  if (!call || (node.kind !== "Name" && node.kind !== "Identifier") || /^_*\p{Lu}/u.test(node.text)) return [];
  const home = homeFor(view, call);
  if (!home) return [];
  const title = `Create the ${home.scope.kind === "class" ? "method" : "function"} ${code(node.text)}`;
  const callSite = siteOf(view, call) ?? site;
  return [
    { kind: "quickfix", title, plans: () => plansFor(view, home, signatureFor(view, node.text, call, callSite), call) },
  ];
}

function homeFor(view: View, { callee }: ast.Call): Home | undefined {
  const { workspace, checker, file } = view;
  for (const { finding } of diagnosticsOf(workspace, file.path)) {
    if (finding?.kind === "undefinedName" && finding.data.node === callee) return { view, scope: file.scope };
    if (finding?.kind !== "missingAttribute" || finding.data.node !== callee) continue;
    const { receiver } = finding.data;
    const scope =
      receiver.kind === "module" ? locationOf(receiver).load()?.scope : classOfValue(checker, receiver)?.bodyScope;
    const owner = scope && checker.fileOf(scope);
    const ownerView = owner?.origin === "workspace" && !owner.isStub && viewOf(workspace, owner.path);
    if (scope && ownerView) return { view: ownerView, scope };
  }
  return undefined;
}

function signatureFor(view: View, name: string, call: ast.Call, { parent }: Site): NewSignature {
  const { types, expected } = traceAt(view, call.start);
  const taken = new Set(["self", ...call.args.flatMap((each) => each.name?.text ?? [])]);
  const freeName = (value: ast.Expression): string => {
    const wish = namesFromText(value).find((each) => /^[a-z]\w*$/.test(each) && !KEYWORDS.has(each)) ?? "value";
    let free = wish;
    for (let number = 2; taken.has(free); number++) free = `${wish}${number}`;
    taken.add(free);
    return free;
  };
  const parameterFor = ({ name, value }: ast.Argument) => {
    const type = types.get(value);
    return { name: name?.text ?? freeName(value), type: type?.kind === "none" ? undefined : type };
  };
  const firstStar = call.args.findIndex(({ star }) => star === "*");
  const positional = call.args.filter(({ name, star }, i) => !name && !star && (firstStar < 0 || i < firstStar));
  const awaited = parent?.node.kind === "Await" ? parent.node : undefined;
  const holder = awaited ? parent?.parent?.node : parent?.node;
  return {
    name,
    isAsync: awaited !== undefined,
    parameters: [
      ...positional.map(parameterFor),
      ...(firstStar >= 0 ? [{ name: "*args" }] : []),
      ...call.args.filter((each) => each.name).map(parameterFor),
      ...(call.args.some(({ star }) => star === "**") ? [{ name: "**kwargs" }] : []),
    ],
    returns: holder?.kind === "ExpressionStatement" ? NONE : expected.get(awaited ?? call),
  };
}

function plansFor(caller: View, { view, scope }: Home, signature: NewSignature, call: ast.Call): Plan[] {
  const { file } = view;
  const { source } = file;
  const member = scope.node.kind === "ClassDef" ? scope.node.body.at(-1) : undefined;
  if (member && !startsLine(source, member.start)) refuse("The class's body is on the line of its header.");
  const next = file === caller.file ? topStatementAt(file, call.start) : undefined;
  const indentation = member ? indentationAt(source, member.start) : "";
  const writer = writerAt(view, scope, member?.end ?? next?.start ?? source.text.length);
  const parameters = member ? [{ name: "self" }, ...signature.parameters] : signature.parameters;
  const header = writeHeader(writer, { ...signature, parameters }, indentation);
  const text = `${header}${source.lineBreak}${indentation}${indentUnitOf(file)}raise NotImplementedError`;
  const edits = [...importEdits(writer), member ? defineBelow(file, member, text) : defineAbove(file, next, text)];
  return [{ changes: [{ path: file.path, edits }], readers: [caller.file.path], mends: true }];
}
