/** Hiding what a baseline lists, and `--write-baseline` and `--prune-baseline`. */
import path from "node:path";
import { STRICT_CODES } from "../diagnostics/messages/strict";
import { countOf } from "../diagnostics/wording";
import { Baseline } from "../project/baseline/baseline";
import { BASELINE_FILE_NAME, writeBaselineFile } from "../project/baseline/baseline-file";
import { type Fingerprint, scopeNamesIn } from "../project/baseline/fingerprint";
import { isWithin } from "../project/files/paths";
import { causeOf } from "../project/files/source-encoding";
import type { Workspace } from "../project/workspace";
import { displayPath, type Entry } from "./report";
import { printable, UsageError, write } from "./terminal";

export interface CheckResults {
  readonly workspace: Workspace;
  /** The files and folders that the check was asked to cover. */
  readonly starts: readonly string[];
  readonly entriesByFile: ReadonlyMap<string, readonly Entry[]>;
}

/** One checked file beside the baseline that governs it. */
interface Comparison {
  readonly file: string;
  readonly listedAs: string;
  /** Its diagnostics that the baseline lists, each with its entry there. */
  readonly matched: ReadonlyMap<Entry, Fingerprint>;
}

type Content = Map<string, readonly Fingerprint[]>;

/** Says which entries are no longer needed, and returns the diagnostics to hide. */
export function applyBaselines(results: CheckResults): Set<Entry> {
  const hidden = new Set<Entry>();
  for (const [baseline, comparisons] of compare(results, (file) => results.workspace.baselines.baselineFor(file))) {
    for (const { matched } of comparisons) for (const entry of matched.keys()) hidden.add(entry);
    const unneeded = sizeOf(baseline.content) - sizeOf(prunedContent(results, baseline, comparisons));
    if (unneeded === 0) continue;
    const count = unneeded === 1 ? "1 entry is" : `${unneeded} entries are`;
    tell(`${displayPath(baseline.path)}: ${count} no longer needed; run \`taipan check --prune-baseline\``);
  }
  return hidden;
}

/** Removes the entries that are no longer needed and adds none. Returns the diagnostics to hide. */
export function pruneBaselines(results: CheckResults): Set<Entry> {
  const compared = compare(results, (file) => results.workspace.baselines.baselineFor(file));
  if (compared.size === 0) throw new UsageError(`There is no ${BASELINE_FILE_NAME} to prune`);
  for (const [baseline, comparisons] of compared) save(baseline, prunedContent(results, baseline, comparisons));
  return new Set([...compared.values()].flat().flatMap(({ matched }) => [...matched.keys()]));
}

/** Lists every error and warning of the checked files, and returns them. Other files keep their entries. */
export function writeBaselines(results: CheckResults): Set<Entry> {
  const isListed = ({ severity }: Entry) => severity !== "information";
  for (const [baseline, comparisons] of compare(results, baselineToWrite(results.workspace))) {
    const content = contentOfOtherFiles(results, baseline, comparisons);
    for (const { file, matched } of comparisons) {
      const entries = results.entriesByFile.get(file)?.filter(isListed) ?? [];
      const fingerprints = entries.map((entry) => updated(entry, matched.get(entry)));
      content.set(baseline.nameOf(file), fingerprints);
    }
    save(baseline, content);
  }
  return new Set([...results.entriesByFile.values()].flat().filter(isListed));
}

/** An entry keeps its spelling when its code is reformatted, so that the baseline's diff stays empty. */
function updated({ fingerprint }: Entry, listed: Fingerprint | undefined): Fingerprint {
  return { ...fingerprint, source: listed?.source ?? fingerprint.source };
}

/** A file that has none yet gets one at the root of the current folder's project, or else of its own. */
function baselineToWrite(workspace: Workspace): (file: string) => Baseline {
  const { root: outerRoot } = workspace.projectOf(path.join(process.cwd(), BASELINE_FILE_NAME));
  const created = new Map<string, Baseline>();
  return (file) => {
    const existing = workspace.baselines.baselineFor(file);
    if (existing) return existing;
    const top = workspace.baselines.topAbove(file);
    const root = isWithin(file, outerRoot) && isWithin(outerRoot, top) ? outerRoot : workspace.projectOf(file).root;
    const baseline = created.get(root) ?? new Baseline(path.join(root, BASELINE_FILE_NAME), new Map());
    created.set(root, baseline);
    return baseline;
  };
}

function compare(
  { workspace, entriesByFile }: CheckResults,
  baselineFor: (file: string) => Baseline | undefined,
): Map<Baseline, Comparison[]> {
  const compared = new Map<Baseline, Comparison[]>();
  // Threads finish in any order.
  for (const file of [...entriesByFile.keys()].sort()) {
    const baseline = baselineFor(file);
    if (!baseline) continue;
    const diagnostics = entriesByFile.get(file) ?? [];
    const found = diagnostics.map(({ fingerprint }) => fingerprint);
    const { listedAs, entries } = baseline.match(file, found, () => scopeNamesIn(workspace.analysisOf(file)?.file));
    const matched = new Map(diagnostics.flatMap((diagnostic, i) => (entries[i] ? [[diagnostic, entries[i]]] : [])));
    const comparison = { file, listedAs, matched };
    if (!compared.get(baseline)?.push(comparison)) compared.set(baseline, [comparison]);
  }
  return compared;
}

/** Only a check of the baseline's whole folder can tell a deleted file from one that has moved. */
function contentOfOtherFiles(
  { starts }: CheckResults,
  baseline: Baseline,
  comparisons: readonly Comparison[],
): Content {
  const content: Content = new Map(baseline.content);
  for (const { listedAs } of comparisons) content.delete(listedAs);
  const isWhole = starts.some((start) => isWithin(baseline.folder, start));
  for (const name of isWhole ? baseline.vanishedNames() : []) content.delete(name);
  return content;
}

function prunedContent(results: CheckResults, baseline: Baseline, comparisons: readonly Comparison[]): Content {
  const content = contentOfOtherFiles(results, baseline, comparisons);
  for (const { file, listedAs, matched } of comparisons) {
    const used = new Set(matched.values());
    const unused = baseline.content.get(listedAs)?.filter((entry) => !used.has(entry)) ?? [];
    content.set(baseline.nameOf(file), [
      ...[...matched].map(([entry, listed]) => updated(entry, listed)),
      ...unused.filter(({ code }) => mayHaveBeenMissed(results, file, code)),
    ]);
  }
  return content;
}

const INCOMPLETE_CHECK_CODES = ["syntax", "unreadable-file", "too-complex", "internal-error"];

/** That nothing was reported proves nothing when the file was not checked in full, or needs `--strict` for that code. */
function mayHaveBeenMissed({ workspace, entriesByFile }: CheckResults, file: string, code: string): boolean {
  if (entriesByFile.get(file)?.some((entry) => INCOMPLETE_CHECK_CODES.includes(entry.code))) return true;
  const analysis = workspace.analysisOf(file);
  if (analysis === undefined) return false;
  const { strictCodes, unusedIgnores } = analysis.project.rulesFor(analysis.file);
  if (code === "unused-ignore") return unusedIgnores !== "all";
  return STRICT_CODES.some((strict) => strict === code && !strictCodes.includes(strict));
}

function save(baseline: Baseline, content: Content): void {
  const name = displayPath(baseline.path);
  try {
    writeBaselineFile(baseline.path, content);
  } catch (error) {
    throw new UsageError(`${name}: ${causeOf(error)}`);
  }
  const before = baseline.content.size > 0 ? ` (it had ${sizeOf(baseline.content)})` : "";
  tell(`Wrote ${name} with ${countOf(sizeOf(content), "diagnostic")}${before}`);
}

function sizeOf(content: Baseline["content"]): number {
  return [...content.values()].reduce((sum, entries) => sum + entries.length, 0);
}

function tell(message: string): void {
  write("stderr", `${printable(message)}\n`);
}
