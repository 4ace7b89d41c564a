import type { Finding } from "../../diagnostics/finding";
import { MAX_DIAGNOSTICS_FIXED_AT_ONCE } from "../../limits";
import type { Analysis, Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import { type Diagnostic, diagnosticsOf } from "../diagnostics/diagnostics";
import type { FileEdits } from "../editing/edits";
import { byRank } from "../guards/rank";
import { checkedBodiesOf } from "../semantics/findings";
import { finish, type Steps } from "../semantics/steps";
import { suggestionsFor } from "../suggestions/suggestions";
import { LOCAL, type Proposal } from "./proposal";
import { proposalsFor } from "./proposers";
import { reportOf } from "./recheck";
import { removeIgnore } from "./strict/remove-ignore";
import { suppressLine } from "./suppress-line";
import { type FixAttempt, Verifier } from "./verify";

export { fixAll } from "./fix-all";

export interface Fix {
  readonly title: string;
  /** What it mends. */
  readonly diagnostic: Diagnostic;
  readonly changes: readonly FileEdits[];
  /** It silences the line and mends nothing, so an editor's "auto fix" must not pick it. */
  readonly isSuppression: boolean;
  /** Its tab stop holds no value yet, so it is only for an editor that can put the cursor there. */
  readonly hasBlank: boolean;
}

/** Editors ask again at every move of the cursor. */
const answers = new WeakMap<Workspace, { revision: number; byDiagnostic: Map<string, Fix[]> }>();

/** The verified fixes for the diagnostics that overlap or touch the span, best first. */
export function fixesIn(workspace: Workspace, file: string, span: Span): Fix[] {
  return finish(fixesInSteps(workspace, file, span));
}

/** Yields between trials, holding no nodes: it can go on after other trials, though not after a real edit. */
export function* fixesInSteps(workspace: Workspace, file: string, span: Span): Steps<Fix[]> {
  const path = workspace.canonical(file);
  const earlier = answers.get(workspace);
  const byDiagnostic = earlier?.revision === workspace.revision ? earlier.byDiagnostic : new Map<string, Fix[]>();
  const asked = diagnosticsOf(workspace, path, { touching: span })
    .filter(({ severity }) => severity !== "information")
    .slice(0, MAX_DIAGNOSTICS_FIXED_AT_ONCE)
    .map((diagnostic) => ({ diagnostic, key: JSON.stringify([path, diagnostic.span.start, diagnostic.message]) }));

  // Verifying makes nodes stale, so everything that reads them comes first.
  const pending = asked
    .filter(({ key }) => !byDiagnostic.has(key))
    .map(({ diagnostic, key }) => ({
      key,
      diagnostic: detached(diagnostic),
      attempts: attemptsFor(workspace, path, diagnostic),
    }));
  const verifier = new Verifier(workspace);
  verifier.prepare(pending.flatMap(({ attempts }) => attempts));
  for (const { key, diagnostic, attempts } of pending) {
    const fixes = (yield* verified(verifier, attempts)).map(({ title, changes, rank, filledIn }) => ({
      title,
      diagnostic,
      changes,
      isSuppression: rank === "suppression",
      hasBlank: filledIn !== undefined,
    }));
    byDiagnostic.set(key, fixes);
  }
  answers.set(workspace, { revision: workspace.revision, byDiagnostic });
  return asked.flatMap(({ key }) => byDiagnostic.get(key) ?? []);
}

/** A copy whose spans are not nodes, which move while a fix is tried. */
function detached({ finding: _, span, related, ...rest }: Diagnostic): Diagnostic {
  const copy = ({ start, end }: Span): Span => ({ start, end });
  return { ...rest, span: copy(span), related: related.map((place) => ({ ...place, span: copy(place.span) })) };
}

function attemptsFor(workspace: Workspace, path: string, diagnostic: Diagnostic): FixAttempt[] {
  const analysis = workspace.analysisOf(path);
  if (!analysis) return [];
  const { finding, code, span, message } = diagnostic;
  const mends = finding
    ? [...proposalsFor({ workspace, analysis, finding }), ...suppressLine(analysis.file, diagnostic)]
    : removeIgnore(analysis.file, diagnostic);
  // A finding that a check could mend is more likely about an arm of a union than about a misspelt word.
  const isSlip =
    !mends.some(({ rank, round }) => round !== undefined && rank !== "parameter") && !isRepeatedName(analysis, finding);
  const corrections = suggestionsFor(workspace, analysis, diagnostic).map(({ title, edits }, i): Proposal => ({
    title,
    family: title,
    rank: "correction",
    changes: [{ path, edits }],
    // Only the likeliest word is trusted to be what was meant, whatever it brings to light.
    allows: i === 0 && isSlip && edits.length === 1 ? "newFindings" : undefined,
    // A name becomes a parameter, in the next round, only if it is like no other.
    round: finding?.kind === "undefinedName" ? 0 : undefined,
    impact: LOCAL,
  }));
  const target = finding ? reportOf(finding) : { code, start: span.start, message };
  return byRank([...corrections, ...mends]).map((proposal) => ({ proposal, path, target }));
}

/** A name that is undefined in several places of a body has more likely lost its definition than been misspelt each time. */
function isRepeatedName({ checker, file }: Analysis, finding: Finding | undefined): boolean {
  if (finding?.kind !== "undefinedName") return false;
  const { findings = [] } = checkedBodiesOf(checker, file).find((body) => body.findings.includes(finding)) ?? {};
  return findings.some(
    (other) => other !== finding && other.kind === "undefinedName" && other.data.node.text === finding.data.node.text,
  );
}

/** The first of each family that holds, in the order given. */
function* verified(verifier: Verifier, attempts: readonly FixAttempt[]): Steps<Proposal[]> {
  const passed: Proposal[] = [];
  // Trying an annotation has all its readers rechecked, which would slow every attempt after it.
  const isCostly = ({ proposal }: FixAttempt): boolean => proposal.safety !== undefined;
  const roundOf = ({ proposal }: FixAttempt): number => proposal.round ?? 0;
  const cheap = attempts.filter((attempt) => !isCostly(attempt)).sort((left, right) => roundOf(left) - roundOf(right));
  for (const attempt of [...cheap, ...attempts.filter(isCostly)]) {
    const { family, round = -Infinity } = attempt.proposal;
    const makesNeedless = (other: Proposal): boolean => other.family === family || (other.round ?? Infinity) < round;
    if (passed.some(makesNeedless)) continue;
    yield;
    if (verifier.holds([attempt])) passed.push(attempt.proposal);
  }
  return attempts.map(({ proposal }) => proposal).filter((proposal) => passed.includes(proposal));
}
