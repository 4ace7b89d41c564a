/** What was probably meant: the words for a diagnostic's message, and the edits that put them in. */
import type { Culprit, Finding, FindingData, Location, Mismatch } from "../../diagnostics/finding";
import { MAX_SUGGESTIONS } from "../../limits";
import type { Analysis, Workspace } from "../../project/workspace";
import type { Diagnostic } from "../diagnostics/diagnostics";
import type { TextEdit } from "../editing/edits";
import { specialMethod } from "../semantics/members";
import { siteOf } from "../semantics/sites";
import { attributeForKey, attributeGuesses } from "./attributes";
import { fixtureGuesses } from "./fixtures";
import { contextOf, type Guess, type GuessContext } from "./guess";
import { importedNameGuesses, moduleGuesses } from "./imports";
import {
  exportGuesses,
  ignoredCodeGuesses,
  keyGuesses,
  keywordGuesses,
  literalGuesses,
  misspeltIgnoreGuesses,
  speltNameGuesses,
  overrideGuesses,
  typedDictKeywordGuesses,
} from "./listed-words";
import { environmentImportGuesses } from "./missing-imports";
import { nonlocalGuesses, undefinedNameGuesses } from "./names";
import { argumentCountGuesses, notATypeGuesses, quotedArmGuesses } from "./typing-slips";
import {
  asyncStatementGuesses,
  awaitGuesses,
  floatForNumber,
  instanceForMethod,
  operandGuesses,
  unfinishedValueGuesses,
  wantedValueGuesses,
} from "./values";

export interface Suggestion {
  readonly title: string;
  /** In the diagnostic's own file, with the imports that they need. They have not been rechecked. */
  readonly edits: readonly TextEdit[];
}

/** Best first. Empty when nothing is close. */
export function suggestionsFor(
  workspace: Workspace,
  analysis: Analysis,
  { code, span, finding }: Diagnostic,
): Suggestion[] {
  const context = contextOf(workspace, analysis);
  const guesses = finding
    ? [
        ...misspeltIgnoreGuesses(context, code, span),
        ...guessesFor(context, finding),
        ...(finding.kind === "undefinedName" ? environmentImportGuesses(context, finding.data.node) : []),
      ]
    : code === "invalid-ignore"
      ? ignoredCodeGuesses(context, span)
      : [];
  return guesses
    .flatMap(({ correction }) => correction ?? [])
    .filter(({ title }, i, all) => all.findIndex((other) => other.title === title) === i)
    .slice(0, MAX_SUGGESTIONS)
    .map(({ title, edits }) => ({ title, edits: edits() }));
}

/** Gives, for each of a file's findings, the sentence that names the best guess. */
export function suggestionWordsIn(
  workspace: Workspace,
  analysis: Analysis,
): (finding: Finding, code: string) => string | undefined {
  const context = contextOf(workspace, analysis);
  return (finding, code) =>
    (misspeltIgnoreGuesses(context, code, finding.span)[0] ?? guessesFor(context, finding)[0])?.words;
}

function guessesFor(context: GuessContext, finding: Finding): Guess[] {
  const { kind, span, data } = finding;
  switch (kind) {
    case "undefinedName":
      return undefinedNameGuesses(context, data.node);
    case "unboundNonlocal":
      return nonlocalGuesses(context, span, data.name);
    case "undefinedExport":
      return exportGuesses(context, data);
    case "missingAttribute":
    case "missingAttributeOnArm":
      return attributeGuesses(context, data.node, data.receiver);
    case "unresolvedImport":
      return moduleGuesses(context, data.node);
    case "missingImportedName":
      return importedNameGuesses(context, data.node, data.module);
    case "unknownFixture":
      return fixtureGuesses(context, span, data);
    case "unknownKeyword":
      return keywordGuesses(context, data);
    case "unknownTypedDictKeyword":
      return typedDictKeywordGuesses(span, data.name);
    case "unknownNameInKeyword":
    case "unknownNameInString":
      return speltNameGuesses(context, data);
    case "unknownKey":
      return keyGuesses(context, data);
    case "nothingToOverride":
      return overrideGuesses(context, data);
    case "notAType":
      return notATypeGuesses(context, data);
    case "wrongTypeArgumentCount":
      return argumentCountGuesses(context, span);
    case "quotedUnionArm":
      return quotedArmGuesses(context, span);
    case "unusedCoroutine":
    case "testedCoroutine":
      return awaitGuesses(context, data.node);
    case "unsupportedOperands":
      return operandGuesses(context, data);
    case "missingArguments":
      return instanceForMethod(context, siteOf(context, span)?.node);
    case "noMatchingOverload":
      return data.mismatch ? mismatchGuesses(context, data.mismatch) : [];
    case "notSubscriptable":
      return [
        ...attributeForKey(context, data.culprit.node, data.culprit.type),
        ...lackingMethod(context, data.culprit, "__getitem__"),
      ];
    case "unusableValue":
      return isOnlyAsynchronous(context, data)
        ? asyncStatementGuesses(context, data.culprit.node)
        : lackingMethod(context, data.culprit, METHODS_OF_USES[data.use]);
    default:
      return "source" in data && "cause" in data ? mismatchGuesses(context, data) : [];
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

function isOnlyAsynchronous({ checker }: GuessContext, { use, culprit }: FindingData<"unusableValue">): boolean {
  if (use !== "iterate" && use !== "enter") return false;
  return specialMethod(checker, culprit.type, METHODS_OF_USES[`${use}Async`]) !== undefined;
}

function lackingMethod(context: GuessContext, { node, type }: Culprit, method: string): Guess[] {
  return unfinishedValueGuesses(
    context,
    node,
    type,
    (finished) => specialMethod(context.checker, finished, method) !== undefined,
  );
}

function mismatchGuesses(context: GuessContext, mismatch: Mismatch & { declared?: Location | undefined }): Guess[] {
  const { source, target, cause, culprit, declared } = mismatch;
  if (cause?.kind === "abstractNumber")
    return floatForNumber(context, declared).map((guess) => ({ ...guess, words: undefined }));
  return culprit
    ? [...literalGuesses(context, mismatch), ...wantedValueGuesses(context, culprit.node, source, target)]
    : [];
}
