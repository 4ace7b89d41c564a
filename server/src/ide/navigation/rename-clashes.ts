/** The ways in which a new name would change what some name refers to. */
import { code } from "../../diagnostics/wording";
import { lookupName } from "../../scopes/lookup";
import type { NameSymbol, Scope } from "../../scopes/scope";
import type { Span } from "../../syntax/tree";
import { lineageOf } from "../semantics/classes";
import { findMember } from "../semantics/members";
import { enclosingClassScope, isPrivateName, starImportedSymbol, symbolAt } from "../semantics/names";
import { fixturesVisibleAt } from "../semantics/referents/fixtures";
import type { Occurrence } from "../semantics/referents/occurrences";
import {
  bindingsOf,
  declaresMember,
  keyOf,
  memberOfClass,
  nameIn,
  nameNodeOf,
  ownerOf,
} from "../semantics/referents/referents";
import type { Steps } from "../semantics/steps";
import type { View } from "../semantics/view";
import { occurrencesIn, type Use, viewMentioning } from "./search";

/** Why the uses cannot take the name, if they cannot. `paths` are the files that were searched for them. */
export function* clashOf(uses: readonly Use[], paths: readonly string[], name: string): Steps<string | undefined> {
  const [first] = uses;
  if (!first) return undefined;
  for (const use of uses) {
    const clash = takenName(use, name) ?? hiddenUse(use, name) ?? privateName(use, name) ?? takenFixture(use, name);
    if (clash) return clash;
  }
  const renamed = new Set(uses.flatMap(({ view, referents }) => referents.map((each) => keyOf(view.checker, each))));
  for (const path of paths) {
    const view = viewMentioning(first.view.workspace, path, name);
    for (const other of view ? occurrencesIn(view, name) : []) {
      const clash =
        view && (capturedUse(view, other, first.name, renamed) ?? newOverride(view, other, first.name, renamed));
      if (clash) return clash;
      yield;
    }
    yield;
  }
  return undefined;
}

/** The scope or the class already has the name. */
function takenName({ view, referents }: Use, name: string): string | undefined {
  const { checker } = view;
  for (const referent of referents) {
    if (referent.kind !== "name") continue;
    const { scope } = referent;
    const [binding] = bindingsOf(nameIn(scope, name));
    if (binding) return `${code(name)} is already defined ${where(view, binding.scope, nameNodeOf(binding))}.`;
    const owner = ownerOf(checker, referent);
    const ancestor = owner && lineageOf(checker, owner).find((cls) => declaresMember(checker, cls, name));
    if (ancestor) return `${code(ancestor.name)} already has a member named ${code(name)}.`;
  }
  return undefined;
}

/** A test that asks for the renamed fixture would get another, or the renamed one would take the other's place. */
function takenFixture({ view, site, span, referents }: Use, name: string): string | undefined {
  const isRequest = site.parent?.node.kind === "Parameter" && site.node.kind === "Identifier" && referents.length > 1;
  const other = isRequest ? fixturesVisibleAt(view.checker, site).find((each) => each.name === name) : undefined;
  return other && `There is already a fixture named ${code(name)} for the function ${where(view, site.scope, span)}.`;
}

/** A scope between the use and its declaration has the name. */
function hiddenUse({ view, site, span, name: old }: Use, name: string): string | undefined {
  const other = site.node.kind === "Name" ? lookupName(site.scope, name) : undefined;
  const [binding] = other?.bindings ?? [];
  if (!other || !binding || !isNearer(site.scope, other, symbolAt(view.checker, site, old))) return undefined;
  return `${code(old)} ${where(view, site.scope, span)} would mean the ${code(name)} that is defined ${where(view, binding.scope, nameNodeOf(binding))}.`;
}

/** Python mangles `__name` inside a class, and a star import leaves out `_name`. */
function privateName({ view, site, span, referents, name: old }: Use, name: string): string | undefined {
  const { node, scope } = site;
  const around = scope.kind === "class" ? scope : enclosingClassScope(scope);
  const crossesClass = referents.some((referent) => {
    if (referent.kind !== "name") return false;
    return (referent.scope.kind === "class" ? referent.scope : enclosingClassScope(referent.scope)) !== around;
  });
  if (isPrivateName(name) && crossesClass)
    return `Python keeps a name like ${code(name)} private to one class, so it would not be found ${where(view, scope, span)}.`;
  const symbol = node.kind === "Name" && name.startsWith("_") ? symbolAt(view.checker, site, old) : undefined;
  if (symbol && symbol.scope.module !== scope.module && !symbol.scope.module.exportList)
    return `A star import leaves out a name like ${code(name)}, so it would not be found ${where(view, scope, span)}.`;
  return undefined;
}

/** Something that has the name now would be hidden by the renamed symbol. */
function capturedUse(view: View, other: Occurrence, old: string, renamed: ReadonlySet<string>): string | undefined {
  const { checker, file } = view;
  const { site, name, span } = other;
  if (site.node.kind !== "Name") return undefined;
  const symbol = lookupName(site.scope, old) ?? starImportedSymbol(checker, file, old);
  if (!symbol || !renamed.has(keyOf(checker, nameIn(symbol.scope, old)))) return undefined;
  const meant = symbolAt(checker, site, name);
  // A name that is not defined is waiting for this very rename.
  if (!meant || isNearer(site.scope, meant, symbol)) return undefined;
  return `${code(name)} is already used ${where(view, site.scope, span)}, and would then mean this ${code(old)}.`;
}

/** A subclass has a member of that name, which would become an override. */
function newOverride(view: View, other: Occurrence, old: string, renamed: ReadonlySet<string>): string | undefined {
  const { checker } = view;
  const { site, name } = other;
  const scope = site.scope.kind === "class" ? site.scope : enclosingClassScope(site.scope);
  const cls = scope && ownerOf(checker, nameIn(scope, name));
  const inherited = cls && declaresMember(checker, cls, name) ? findMember(checker, cls, old) : undefined;
  if (!cls || !inherited || !renamed.has(keyOf(checker, memberOfClass(inherited.owner, old)))) return undefined;
  return `The subclass ${code(cls.name)} already has a member named ${code(name)}.`;
}

/** Whether a look-up from `scope` comes to `symbol` before `other`. */
function isNearer(scope: Scope, symbol: NameSymbol, other: NameSymbol | undefined): boolean {
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    if (outer === symbol.scope) return true;
    if (outer === other?.scope) return false;
  }
  return false;
}

function where({ checker }: View, scope: Scope, { start }: Span): string {
  const { source, moduleName } = checker.fileOf(scope);
  return `on line ${source.lineOf(start) + 1} of ${code(moduleName)}`;
}
