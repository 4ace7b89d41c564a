/** Inside an unannotated function, what its callers tell of a value that is otherwise unknown. */
import { NONE } from "../../types/create";
import { Has, isDynamic } from "../../types/type";
import { armsOf } from "../../types/union";
import { agreeingCallers, traceForCallers } from "../semantics/callers";
import { type LineNamer, placesInWords } from "./places";
import { type HoverSite, type Subject, subjectOf } from "./subject";

export interface SeenByCallers {
  readonly site: HoverSite;
  readonly subject: Subject;
  readonly note: string;
}

/** Absent where they add nothing to the `plain` subject. */
export function seenByCallers(plainSite: HoverSite, plain: Subject, lineAt: LineNamer): SeenByCallers | undefined {
  const { node, ancestors, scope } = plainSite;
  const isOpen = plain.type.kind !== "function" && (plain.type.flags & Has.Unknown) !== 0;
  const callers = isOpen ? agreeingCallers(plainSite, scope) : undefined;
  if (!callers) return undefined;
  const isParameter = node.kind === "Identifier" && ancestors.at(-1)?.kind === "Parameter";
  const site = isParameter ? plainSite : { ...plainSite, trace: traceForCallers(plainSite, scope, callers) };
  const passed = isParameter && plain.symbol && callers.given.types.get(plain.symbol);
  const subject = passed ? { ...plain, type: passed } : subjectOf(site);
  if (!subject || subject.type === plain.type || subject.type.kind === "never" || isDynamic(subject.type))
    return undefined;
  // A diagnostic may rest on that `None`, and hover must not contradict it.
  if (armsOf(plain.type).includes(NONE) && !armsOf(subject.type).includes(NONE)) return undefined;
  const calls = callers.calls.map((call) => ({ scope, node: call }));
  const source = `${calls.length > 1 ? "calls" : "call"} on ${placesInWords(site, calls, lineAt)}`;
  return {
    site,
    subject,
    note: `Inferred from the ${source}. Other callers may differ, so diagnostics do not rely on it.`,
  };
}
