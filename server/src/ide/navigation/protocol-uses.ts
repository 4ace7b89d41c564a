/** A class may fit a small protocol by accident. It must keep the protocol's names only where it is used as one. */
import type { Checker } from "../../checker/engine/checker";
import type { Trace } from "../../checker/engine/trace";
import type { Workspace } from "../../project/workspace";
import type { ClassInfo, Type } from "../../types/type";
import { lineageOf } from "../semantics/classes";
import { keyOf, memberOfClass } from "../semantics/referents/referents";
import type { ProtocolFit } from "../semantics/referents/relatives";
import { typesWithin } from "../semantics/relations";
import { bodyScopesOf } from "../semantics/sites";
import type { Steps } from "../semantics/steps";
import { traceOf } from "../semantics/traces";
import { viewOf } from "../semantics/view";
import { searchablePaths } from "./search";

/** The fits for which some value of the class, or of a subclass, goes where the protocol is asked for. */
export function* fitsInUse(workspace: Workspace, fits: readonly ProtocolFit[]): Steps<ProtocolFit[]> {
  const unproved = new Set(fits);
  // A use need not spell either name, as `greet(find_city())` does not, so every body may have to be read.
  for (const path of searchablePaths(workspace)) {
    const view = unproved.size > 0 ? viewOf(workspace, path) : undefined;
    if (!view) continue;
    for (const scope of bodyScopesOf(view.file)) {
      for (const types of meetingsIn(traceOf(view, scope))) {
        const keys = classKeysIn(view.checker, types);
        for (const fit of unproved) if (isMet(fit, keys)) unproved.delete(fit);
      }
      yield;
    }
  }
  return fits.filter((fit) => !unproved.has(fit));
}

function isMet({ checker, protocol, cls }: ProtocolFit, keys: ReadonlySet<string>): boolean {
  // `isinstance` tries the protocol on values of any class.
  const isTested = keys.has("isinstance");
  return keys.has(keyOfClass(checker, protocol)) && (isTested || keys.has(keyOfClass(checker, cls)));
}

/** The groups of types that the checker had to reconcile. A generic call relates all of its arguments to one another. */
function* meetingsIn({ types, expected, calls }: Trace): Generator<readonly (Type | undefined)[]> {
  for (const [node, wanted] of expected) yield [types.get(node), wanted];
  for (const [call, { chosen, parameters, solution }] of calls) {
    if (solution.size > 0 || chosen.definition?.known === "isinstance")
      yield [chosen, ...call.args.map(({ value }) => types.get(value))];
    else for (const [{ value }, parameter] of parameters) yield [types.get(value), parameter.type];
  }
}

/** With their ancestors. Keys, as the files of another project are read by another checker. */
function classKeysIn(checker: Checker, types: readonly (Type | undefined)[]): Set<string> {
  const keys = new Set<string>();
  for (const type of types.flatMap((each) => (each ? typesWithin(checker, each) : []))) {
    if (type.kind === "function" && type.definition?.known === "isinstance") keys.add("isinstance");
    if (type.kind !== "instance" || type.cls.known) continue;
    for (const cls of lineageOf(checker, type.cls)) keys.add(keyOfClass(checker, cls));
  }
  return keys;
}

function keyOfClass(checker: Checker, cls: ClassInfo): string {
  return keyOf(checker, memberOfClass(cls, ""));
}
