/** What pyright's mode and rule switches come to for Taipan's findings. */
import type { SourceFile } from "../../../checker/engine/host";
import { STRICT_CODES, type StrictCode } from "../../../diagnostics/messages/strict";
import type { PathTest } from "../../files/path-patterns";
import { isWithin } from "../../files/paths";
import { mildest, type SeveritySetting } from "../settings";
import type { Table } from "../settings-file";
import { pyrightRulesOf, RULE_NAMES } from "./pyright-rule-names";
import { commentSettings, textOf, type ToolRules } from "./tool";

export interface PyrightOptions {
  /** Each key with its value and folder, from the files that are extended too. The cache tells settings apart by it. */
  readonly written: readonly (readonly [string, unknown, string])[];
  readonly switches: Table;
  readonly isIgnored: PathTest | undefined;
  readonly isStrict: PathTest | undefined;
  /** The first one that holds a file counts. */
  readonly environments: readonly { readonly root: string; readonly switches: Table }[];
}

const UNUSED_IGNORES = "reportUnnecessaryTypeIgnoreComment";
const OTHER_SWITCHES = ["typeCheckingMode", "strictParameterNoneValue", "analyzeUnannotatedFunctions", UNUSED_IGNORES];

export const isPyrightSwitch = (key: string): boolean => RULE_NAMES.has(key) || OTHER_SWITCHES.includes(key);

/** What is wrong with a switch's value. */
export function faultInSwitch(key: string, value: unknown): string | undefined {
  if (key === "typeCheckingMode") {
    const isMode = /^(off|basic|standard|strict|recommended|all)$/.test(textOf(value));
    return isMode ? undefined : `"${key}" must be "off", "basic", "standard" or "strict"`;
  }
  return isPyrightSwitch(key) && !levelOf(value) ? `"${key}" must be true, false or a severity` : undefined;
}

/** The rule that turns a strict check on. */
interface StrictRule {
  readonly rule: string;
  readonly isInStrictMode: boolean;
}

const STRICT_RULES: Record<StrictCode, StrictRule> = {
  "no-untyped-def": { rule: "reportMissingParameterType", isInStrictMode: true },
  "no-any-return": { rule: "reportAny", isInStrictMode: false },
  "type-arg": { rule: "reportMissingTypeArgument", isInStrictMode: true },
  "exhaustive-match": { rule: "reportMatchNotExhaustive", isInStrictMode: true },
  "redundant-cast": { rule: "reportUnnecessaryCast", isInStrictMode: true },
  unreachable: { rule: "reportUnreachable", isInStrictMode: false },
};

const STILL_WARNED_WHEN_OFF = [
  "reportMissingImports",
  "reportMissingModuleSource",
  "reportUndefinedVariable",
  "reportInvalidTypeForm",
];
const NOT_IN_BASIC_MODE = [
  ...["reportFunctionMemberAccess", "reportIncompatibleMethodOverride", "reportIncompatibleVariableOverride"],
  ...["reportOverlappingOverload", "reportPossiblyUnbound", "reportPossiblyUnboundVariable"],
];
const WARNINGS_UNLESS_STRICT = ["reportInvalidTypeVarUse", "reportSelfClsParameterName", "reportUnsupportedDunderAll"];

/** Without `options`, only the file's comments count. */
export function pyrightRulesFor(options: PyrightOptions | undefined, file: SourceFile): ToolRules {
  const switches = switchesFor(options, file);
  const mode = switches.typeCheckingMode;
  const isStrict = mode === "strict" || mode === "all";
  const levelByMode = (rule: string): SeveritySetting => {
    if (mode === "off") return STILL_WARNED_WHEN_OFF.includes(rule) ? "warning" : "ignore";
    if (mode === "basic" && NOT_IN_BASIC_MODE.includes(rule)) return "ignore";
    return options && !isStrict && WARNINGS_UNLESS_STRICT.includes(rule) ? "warning" : "error";
  };
  const isOff = (key: string) => levelOf(switches[key]) === "ignore";
  const isOn = (key: string) => levelOf(switches[key]) !== undefined && !isOff(key);
  const isChecked = ({ rule, isInStrictMode }: StrictRule) =>
    isOn(rule) || (isStrict && isInStrictMode && !isOff(rule));
  return {
    silencesFile: false,
    strictCodes: STRICT_CODES.filter((code) => isChecked(STRICT_RULES[code])),
    reportsUnusedIgnores: isOn(UNUSED_IGNORES),
    hasImplicitOptional: isOff("strictParameterNoneValue"),
    untypedCeiling: isOff("analyzeUnannotatedFunctions") ? "ignore" : "error",
    ceilingFor(finding, code) {
      // pyright infers what a function returns, and never asks for that annotation.
      if (finding.kind === "untypedDefinition" && finding.data.parameters.length === 0) return "ignore";
      const rules = pyrightRulesOf(finding, code);
      const chosen = rules.flatMap((rule) => levelOf(switches[rule]) ?? []);
      return mildest(chosen.length > 0 ? chosen : rules.map(levelByMode));
    },
  };
}

/** A mode that is set for one file replaces the project's rule switches there. */
function switchesFor(options: PyrightOptions | undefined, file: SourceFile): Table {
  const comments = commentSettings(file, "pyright");
  const [commentedMode] = comments.findLast(([name]) => ["basic", "standard", "strict"].includes(name)) ?? [];
  const ownMode = commentedMode ?? (options?.isStrict?.(file.path) ? "strict" : undefined);
  const environment = options?.environments.find(({ root }) => isWithin(file.path, root));
  const around = ownMode ? { typeCheckingMode: ownMode } : { ...options?.switches, ...environment?.switches };
  return { ...around, ...Object.fromEntries(comments) };
}

function levelOf(value: unknown): SeveritySetting | undefined {
  if (value === "warning" || value === "information") return value;
  if (/^(true|error)$/.test(textOf(value))) return "error";
  // The last four are basedpyright's, for what only fades code in the editor.
  return /^(false|none|hint|unused|unreachable|deprecated)$/.test(textOf(value)) ? "ignore" : undefined;
}
