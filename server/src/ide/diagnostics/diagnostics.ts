import type { FunctionFilter } from "../../checker/check/check-file";
import { describe } from "../../diagnostics/catalogue";
import type { Culprit, Finding } from "../../diagnostics/finding";
import { MAX_ADVISED_DIAGNOSTICS } from "../../limits";
import { FileError } from "../../project/files/source-encoding";
import { describeSearch, describeUninstalled } from "../../project/imports/describe-search";
import type { Project } from "../../project/project";
import type { SeveritySetting } from "../../project/settings/settings";
import { Suppression } from "../../project/suppression";
import type { Analysis, Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import { NONE } from "../../types/create";
import { withoutNone } from "../../types/union";
import { checkFileInSteps, unreachedSpansOf } from "../semantics/findings";
import { finish, type Steps } from "../semantics/steps";
import { suggestionWordsIn } from "../suggestions/suggestions";
import { originsOf } from "./origins";

export interface RelatedPlace {
  readonly path: string;
  readonly span: Span;
  readonly message: string;
}

/** A finding in words, as the user's settings and ignore comments leave it. */
export interface Diagnostic {
  readonly span: Span;
  readonly severity: "error" | "warning" | "information";
  readonly code: string;
  readonly message: string;
  readonly related: readonly RelatedPlace[];
  readonly tags?: readonly ("unnecessary" | "deprecated")[];
  /** Absent when the report is about the file itself or an ignore comment. */
  readonly finding?: Finding;
}

/** Which of a file's diagnostics are wanted. By default, all are. */
export interface DiagnosticFilter {
  readonly functions?: FunctionFilter | undefined;
  readonly touching?: Span;
}

/** In order of position. A file that cannot be read has one diagnostic, with an empty span at 0, and no analysis. */
export function diagnosticsOf(workspace: Workspace, path: string, filter?: DiagnosticFilter): Diagnostic[] {
  return finish(diagnosticsInSteps(workspace, path, filter));
}

/** Yields between bodies. Drop the generator when the workspace changes. */
export function* diagnosticsInSteps(
  workspace: Workspace,
  path: string,
  { functions, touching }: DiagnosticFilter = {},
): Steps<Diagnostic[]> {
  const key = workspace.canonical(path);
  const project = workspace.projectOf(key);
  const analysis = workspace.analysisOf(key);
  if (analysis === undefined) return unreadableFile(project, key);

  const findings = yield* checkFileInSteps(analysis.checker, analysis.file, functions);
  const rules = project.rulesFor(analysis.file);
  const suppression = new Suppression(analysis.file);
  const shown = findings
    .map((finding): Diagnostic => ({ ...describe(finding), span: finding.span, finding }))
    .filter(({ code, span }) => !suppression.silences(code, span))
    .flatMap((diagnostic) => withSeverity(diagnostic, rules.severityOf(diagnostic, diagnostic.finding)));
  const aboutComments = suppression
    .problems(rules.unusedIgnores, () => unreachedSpansOf(analysis.checker, analysis.file))
    .map((problem): Diagnostic => ({ ...problem, severity: "warning", related: [] }))
    .flatMap((diagnostic) => withSeverity(diagnostic, rules.severityOf(diagnostic)));
  const diagnostics = [...shown, ...aboutComments]
    .filter(({ span }) => !touching || (span.start <= touching.end && touching.start <= span.end))
    .map(withTags)
    .sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
  return yield* withAdvice(workspace, analysis, diagnostics);
}

function unreadableFile(project: Project, path: string): Diagnostic[] {
  const { code, message } = project.failureOf(path) ?? new FileError("The file cannot be read");
  const diagnostic: Diagnostic = { span: { start: 0, end: 0 }, severity: "error", code, message, related: [] };
  return withSeverity(diagnostic, project.settingsFor(path).severity.get(code) ?? "error");
}

function withSeverity(diagnostic: Diagnostic, severity: SeveritySetting): Diagnostic[] {
  return severity === "ignore" ? [] : [{ ...diagnostic, severity }];
}

function withTags(diagnostic: Diagnostic): Diagnostic {
  if (diagnostic.code === "unused-ignore") return { ...diagnostic, tags: ["unnecessary"] };
  return diagnostic.code === "deprecated" ? { ...diagnostic, tags: ["deprecated"] } : diagnostic;
}

/** Adds what is worth working out only for diagnostics that are shown: what was meant, and where a value came from. */
function* withAdvice(
  workspace: Workspace,
  analysis: Analysis,
  diagnostics: readonly Diagnostic[],
): Steps<Diagnostic[]> {
  const suggest = suggestionWordsIn(workspace, analysis);
  const advised = [...diagnostics];
  for (const [i, diagnostic] of diagnostics.slice(0, MAX_ADVISED_DIAGNOSTICS).entries()) {
    const { finding, message, related } = diagnostic;
    if (!finding) continue;
    const module =
      finding.kind === "unresolvedImport" || finding.kind === "uninstalledImport" ? finding.data.module : ".";
    const isSearched = !module.startsWith(".");
    const advice =
      (isSearched ? describeUninstalled(analysis.project, module) : undefined) ??
      suggest(finding, diagnostic.code) ??
      (isSearched ? describeSearch(analysis.project) : "");
    const origins = valuesWithWrongArms(finding).flatMap((culprit) => originsOf(analysis, culprit));
    advised[i] = {
      ...diagnostic,
      message: advice ? `${message}\n${advice}` : message,
      // A value that fails in a callee is told as one path, from its source to the crash.
      related: [...(finding.kind === "failsInCallee" ? origins.toReversed() : origins), ...related],
    };
    yield;
  }
  return advised;
}

/** The values that are at fault only for being `None`, or for some of their arms. */
function valuesWithWrongArms({ data }: Finding): Culprit[] {
  const { culprit, otherCulprit } = data as { culprit?: Culprit; otherCulprit?: Culprit };
  const isNone = "receiver" in data && "node" in data && data.receiver.kind === "none";
  const culprits = isNone ? [{ node: data.node.value, type: NONE, faulty: NONE }] : [culprit, otherCulprit];
  return culprits
    .filter((each) => each !== undefined)
    .filter(({ type, faulty }) => faulty === NONE || (faulty !== type && faulty !== withoutNone(type)));
}
