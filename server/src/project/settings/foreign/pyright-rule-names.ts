/** Under which of its rules pyright reports what Taipan finds. Where it goes by more than the kind, each rule is listed. */
import type { Finding, FindingKind } from "../../../diagnostics/finding";
import { isAboutNone } from "./tool";

const GENERAL = "reportGeneralTypeIssues";
/** A wrong value is reported by where it goes. */
const MISMATCHES = ["reportArgumentType", "reportAssignmentType", "reportReturnType"];

const BY_CODE: Readonly<Record<string, readonly string[]>> = {
  abstract: ["reportAbstractUsage"],
  "arg-type": ["reportArgumentType"],
  "assert-type": ["reportAssertTypeFailure"],
  assignment: ["reportAssignmentType"],
  "attr-defined": ["reportAttributeAccessIssue"],
  "call-arg": ["reportCallIssue"],
  "call-overload": ["reportCallIssue", "reportArgumentType"],
  "comparison-overlap": ["reportUnnecessaryComparison"],
  deprecated: ["reportDeprecated"],
  "exhaustive-match": ["reportMatchNotExhaustive"],
  "import-not-found": ["reportMissingImports"],
  "import-not-installed": ["reportMissingModuleSource"],
  index: ["reportIndexIssue"],
  "name-defined": ["reportUndefinedVariable"],
  "no-any-return": ["reportAny"],
  "no-overload-impl": ["reportNoOverloadImplementation"],
  "no-redef": ["reportRedeclaration"],
  "no-untyped-def": ["reportMissingParameterType"],
  operator: ["reportOperatorIssue"],
  "overload-cannot-match": ["reportOverlappingOverload"],
  override: ["reportIncompatibleMethodOverride"],
  "possibly-undefined": ["reportPossiblyUnbound", "reportPossiblyUnboundVariable"],
  "redundant-cast": ["reportUnnecessaryCast"],
  return: ["reportReturnType"],
  "return-value": ["reportReturnType"],
  "safe-super": ["reportAbstractUsage"],
  "type-arg": ["reportInvalidTypeArguments"],
  "type-var": ["reportInvalidTypeArguments"],
  "typeddict-readonly-mutated": ["reportTypedDictNotRequiredAccess"],
  "union-attr": ["reportAttributeAccessIssue"],
  unreachable: ["reportUnreachable"],
  "unused-coroutine": ["reportUnusedCoroutine"],
  "used-before-def": ["reportUnboundVariable", "reportUndefinedVariable"],
  "valid-type": ["reportInvalidTypeForm"],
  // No rule governs these.
  syntax: [],
  "too-complex": [],
  "internal-error": [],
};

const BY_KIND: Partial<Record<FindingKind, readonly string[]>> = {
  bareGeneric: ["reportMissingTypeArgument"],
  classVariableInReceiver: ["reportInvalidTypeVarUse"],
  finalOverridden: [GENERAL, "reportIncompatibleMethodOverride"],
  finalReassigned: [GENERAL, "reportAttributeAccessIssue"],
  guardWithoutSubject: [GENERAL],
  implementationMismatch: ["reportInconsistentOverload"],
  incompatibleBases: ["reportIncompatibleMethodOverride", "reportIncompatibleVariableOverride"],
  incompatibleVariableOverride: ["reportIncompatibleVariableOverride", "reportAssignmentType"],
  indexOutOfRange: [GENERAL],
  keyMayBeMissing: ["reportTypedDictNotRequiredAccess"],
  keyRedeclared: ["reportIncompatibleVariableOverride"],
  misplacedDecorator: ["reportInconsistentOverload"],
  misplacedSelf: [GENERAL],
  missingKeys: MISMATCHES,
  missingReceiver: ["reportSelfClsParameterName"],
  mixedOverloadRoles: ["reportInconsistentOverload"],
  notAGeneratorType: ["reportInvalidTypeForm"],
  notAType: ["reportInvalidTypeForm", GENERAL],
  notATypeParameter: ["reportInvalidTypeForm"],
  protocolVariance: ["reportInvalidTypeVarUse"],
  quotedUnionArm: [GENERAL],
  readOnlyAttribute: ["reportAttributeAccessIssue"],
  repeatedTypeParameter: ["reportInvalidTypeForm"],
  singleOverload: ["reportInconsistentOverload"],
  storageOverridden: ["reportIncompatibleVariableOverride"],
  testedCoroutine: ["reportUnnecessaryComparison"],
  tupleFieldHidden: ["reportIncompatibleVariableOverride"],
  unboundVariable: [GENERAL],
  uncheckableClass: ["reportArgumentType"],
  undefinedExport: ["reportUnsupportedDunderAll"],
  unhashable: ["reportUnhashable"],
  unknownKey: [GENERAL, ...MISMATCHES],
  unpairedParamSpec: [GENERAL],
  wrongDefault: ["reportArgumentType"],
  wrongIndex: ["reportArgumentType", "reportCallIssue"],
  wrongItem: [GENERAL, ...MISMATCHES],
  wrongItemAssignment: ["reportArgumentType", "reportCallIssue"],
  wrongPostInit: [GENERAL],
  wrongPostInitParameter: [GENERAL],
  wrongTypeArgumentCount: ["reportInvalidTypeArguments", "reportInvalidTypeForm"],
  wrongUnpackCount: ["reportAssignmentType"],
  wrongYield: ["reportReturnType"],
};

/** For a value that would do if it could not be `None`. */
const ABOUT_NONE: Partial<Record<FindingKind, readonly string[]>> = {
  missingAttribute: ["reportOptionalMemberAccess", "reportAttributeAccessIssue"],
  missingAttributeOnArm: ["reportOptionalMemberAccess"],
  notCallable: ["reportOptionalCall"],
  notSubscriptable: ["reportOptionalSubscript"],
  unsupportedOperand: ["reportOptionalOperand"],
  unsupportedOperands: ["reportOptionalOperand", "reportOperatorIssue"],
};

const USES_OF_NONE: Readonly<Record<string, string>> = {
  iterate: "reportOptionalIterable",
  iterateAsync: "reportOptionalIterable",
  enter: "reportOptionalContextManager",
  enterAsync: "reportOptionalContextManager",
};

export const RULE_NAMES: ReadonlySet<string> = new Set(
  [
    GENERAL,
    ...[BY_CODE, BY_KIND, ABOUT_NONE, USES_OF_NONE].flatMap((table) =>
      Object.values<string | readonly string[]>(table),
    ),
  ].flat(),
);

export function pyrightRulesOf(finding: Finding, code: string): readonly string[] {
  if (finding.kind === "unusableArm" || finding.kind === "unusableValue") {
    return [(isAboutNone(finding) && USES_OF_NONE[finding.data.use]) || GENERAL];
  }
  if (finding.kind === "wrongAssignment" && finding.data.binding === undefined) {
    return ["reportAttributeAccessIssue", "reportAssignmentType"];
  }
  return (isAboutNone(finding) && ABOUT_NONE[finding.kind]) || (BY_KIND[finding.kind] ?? BY_CODE[code] ?? [GENERAL]);
}
