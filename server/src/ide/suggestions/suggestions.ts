/** What was probably meant: the words for a diagnostic's message, and the edits that put them in. */
import type { Culprit, Finding, FindingData, Location, Mismatch } from "../../diagnostics/finding";
import { MAX_SUGGESTIONS } from "../../limits";
import type { Analysis, Workspace } from "../../project/workspace";
import type { Diagnostic } from "../diagnostics/diagnostics";
import type { TextEdit } from "../editing/edits";
import { specialMethod } from "../semantics/members";
import { siteOf } from "../semantics/sites";
import { attributeForKey, attributeSuggestions } from "./attributes";
import { fixtureSuggestions } from "./fixtures";
import { contextOf, type Suggestion, type SuggestionContext } from "./suggestion";
import { importedNameSuggestions, moduleSuggestions } from "./imports";
import {
  exportSuggestions,
  ignoredCodeSuggestions,
  keySuggestions,
  keywordSuggestions,
  literalSuggestions,
  misspeltIgnoreSuggestions,
  recordKeySuggestions,
  speltNameSuggestions,
  overrideSuggestions,
  typedDictKeywordSuggestions,
} from "./listed-words";
import { environmentImportSuggestions } from "./missing-imports";
import { nonlocalSuggestions, undefinedNameSuggestions } from "./names";
import { argumentCountSuggestions, notATypeSuggestions, quotedArmSuggestions } from "./typing-slips";
import {
  asyncStatementSuggestions,
  awaitSuggestions,
  floatForNumber,
  instanceForMethod,
  operandSuggestions,
  unfinishedValueSuggestions,
  wantedValueSuggestions,
} from "./values";

export interface SuggestedEdit {
  readonly title: string;
  /** In the diagnostic's own file, with the imports that they need. They have not been rechecked. */
  readonly edits: readonly TextEdit[];
}

/** Best first. Empty when nothing is close. */
export function suggestionsFor(
  workspace: Workspace,
  analysis: Analysis,
  { code, span, finding }: Diagnostic,
): SuggestedEdit[] {
  const context = contextOf(workspace, analysis);
  const suggestions = finding
    ? [
        ...misspeltIgnoreSuggestions(context, code, span),
        ...suggestionsForFinding(context, finding),
        ...(finding.kind === "undefinedName" ? environmentImportSuggestions(context, finding.data.node) : []),
      ]
    : code === "invalid-ignore"
      ? ignoredCodeSuggestions(context, span)
      : [];
  return suggestions
    .flatMap(({ correction }) => correction ?? [])
    .filter(({ title }, i, all) => all.findIndex((other) => other.title === title) === i)
    .slice(0, MAX_SUGGESTIONS)
    .map(({ title, edits }) => ({ title, edits: edits() }));
}

/** Gives, for each of a file's findings, the sentence that names the best suggestion. */
export function suggestionWordsIn(
  workspace: Workspace,
  analysis: Analysis,
): (finding: Finding, code: string) => string | undefined {
  const context = contextOf(workspace, analysis);
  return (finding, code) =>
    (misspeltIgnoreSuggestions(context, code, finding.span)[0] ?? suggestionsForFinding(context, finding)[0])?.words;
}

function suggestionsForFinding(context: SuggestionContext, finding: Finding): Suggestion[] {
  const { kind, span, data } = finding;
  switch (kind) {
    case "undefinedName":
      return undefinedNameSuggestions(context, data.node);
    case "unboundNonlocal":
      return nonlocalSuggestions(context, span, data.name);
    case "undefinedExport":
      return exportSuggestions(context, data);
    case "missingAttribute":
    case "missingAttributeOnArm":
      return attributeSuggestions(context, data.node, data.receiver);
    case "unresolvedImport":
      return moduleSuggestions(context, data.node);
    case "missingImportedName":
      return importedNameSuggestions(context, data.node, data.module);
    case "unknownFixture":
      return fixtureSuggestions(context, span, data);
    case "unknownKeyword":
      return keywordSuggestions(context, data);
    case "unknownTypedDictKeyword":
      return typedDictKeywordSuggestions(span, data.name);
    case "unknownNameInKeyword":
    case "unknownNameInString":
      return speltNameSuggestions(context, data);
    case "unknownKey":
      return keySuggestions(context, data);
    case "keyNeverSet":
      return recordKeySuggestions(context, data);
    case "nothingToOverride":
      return overrideSuggestions(context, data);
    case "notAType":
      return notATypeSuggestions(context, data);
    case "wrongTypeArgumentCount":
      return argumentCountSuggestions(context, span);
    case "quotedUnionArm":
      return quotedArmSuggestions(context, span);
    case "unusedCoroutine":
    case "testedCoroutine":
      return awaitSuggestions(context, data.node);
    case "unsupportedOperands":
      return operandSuggestions(context, data);
    case "missingArguments":
      return instanceForMethod(context, siteOf(context, span)?.node);
    case "noMatchingOverload":
      return data.mismatch ? mismatchSuggestions(context, data.mismatch) : [];
    case "notSubscriptable":
      return [
        ...attributeForKey(context, data.culprit.node, data.culprit.type),
        ...lackingMethod(context, data.culprit, "__getitem__"),
      ];
    case "unusableValue":
      return isOnlyAsynchronous(context, data)
        ? asyncStatementSuggestions(context, data.culprit.node)
        : lackingMethod(context, data.culprit, METHODS_OF_USES[data.use]);
    default:
      return "source" in data && "cause" in data ? mismatchSuggestions(context, data) : [];
  }
}

const METHODS_OF_USES = {
  iterate: "__iter__",
  iterateAsync: "__aiter__",
  await: "__await__",
  enter: "__enter__",
  enterAsync: "__aenter__",
  unpackMapping: "keys",
};

function isOnlyAsynchronous({ checker }: SuggestionContext, { use, culprit }: FindingData<"unusableValue">): boolean {
  if (use !== "iterate" && use !== "enter") return false;
  return specialMethod(checker, culprit.type, METHODS_OF_USES[`${use}Async`]) !== undefined;
}

function lackingMethod(context: SuggestionContext, { node, type }: Culprit, method: string): Suggestion[] {
  return unfinishedValueSuggestions(
    context,
    node,
    type,
    (finished) => specialMethod(context.checker, finished, method) !== undefined,
  );
}

function mismatchSuggestions(
  context: SuggestionContext,
  mismatch: Mismatch & { declared?: Location | undefined },
): Suggestion[] {
  const { source, target, cause, culprit, declared } = mismatch;
  if (cause?.kind === "abstractNumber")
    return floatForNumber(context, declared).map((suggestion) => ({ ...suggestion, words: undefined }));
  return culprit
    ? [...literalSuggestions(context, mismatch), ...wantedValueSuggestions(context, culprit.node, source, target)]
    : [];
}
