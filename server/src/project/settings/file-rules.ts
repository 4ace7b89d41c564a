/** What is reported in one file, and how severely: by Taipan's settings, and where those are silent, by mypy's and pyright's. */
import type { SourceFile } from "../../checker/engine/host";
import type { Finding } from "../../diagnostics/finding";
import { STRICT_CODES, STRICT_MESSAGES, type StrictCode } from "../../diagnostics/messages/strict";
import type { Severity } from "../../diagnostics/wording";
import { isModuleWithin } from "../dependencies/dependencies";
import { likelyImportNames } from "../dependencies/import-names";
import { scriptBlockIn, scriptMetadataIn } from "../dependencies/script-metadata";
import { mypyRulesFor } from "./foreign/mypy-rules";
import { pyrightRulesFor } from "./foreign/pyright-rules";
import { isInUntypedFunction, settingsCommentsIn, type ToolRules } from "./foreign/tool";
import {
  type FileSettings,
  mildest,
  type Settings,
  settingsForFile,
  SEVERITIES,
  type SeveritySetting,
} from "./settings";

/** The other tools report these wherever they stand. */
const ALWAYS_CHECKED = ["syntax", "import-not-found", "import-not-installed"];

export class FileRules {
  readonly strictCodes: readonly StrictCode[];
  readonly hasImplicitOptional: boolean;
  /**
   * Which ignore comments are reported when they silence nothing. A project that is still checked by the other tool
   * needs the comments that name its codes, whatever Taipan finds there.
   */
  readonly unusedIgnores: "all" | "withoutForeignCodes" | "none";
  private readonly own: FileSettings;
  private readonly tools: readonly ToolRules[];
  private readonly isIgnored: boolean;
  /** What a script declares inline is installed when it is run, in an environment of its own. */
  private readonly scriptModules: readonly string[];

  constructor(
    settings: Settings,
    private readonly file: SourceFile,
  ) {
    const own = settingsForFile(settings, file.path);
    const tools = [mypyRulesFor(settings.mypy, file), pyrightRulesFor(settings.pyright, file)];
    this.own = own;
    this.tools = tools;
    this.isIgnored = settings.pyright?.isIgnored?.(file.path) ?? false;
    this.scriptModules = scriptMetadataIn(file.source.text)?.dependencies.flatMap(likelyImportNames) ?? [];
    this.strictCodes = STRICT_CODES.filter(
      (code) => own.strict[code] ?? tools.some((tool) => tool.strictCodes.includes(code)),
    );
    this.hasImplicitOptional = tools.some((tool) => tool.hasImplicitOptional);
    const isBorrowed = own.reportUnusedIgnores === undefined && tools.some((tool) => tool.reportsUnusedIgnores);
    const isOwn = own.reportUnusedIgnores || own.severity.has("unused-ignore");
    this.unusedIgnores = isOwn ? "all" : isBorrowed ? "withoutForeignCodes" : "none";
  }

  /** `finding` is absent for a report about an ignore comment. */
  severityOf({ code, severity }: { code: string; severity: Severity }, finding?: Finding): SeveritySetting {
    if (code === "reveal-type") return this.own.severity.get(code) ?? severity;
    if (this.isIgnored || (code !== "syntax" && this.tools.some((tool) => tool.silencesFile))) return "ignore";
    const isImport = finding?.kind === "unresolvedImport" || finding?.kind === "uninstalledImport";
    if (isImport && this.scriptModules.some((name) => overlaps(finding.data.module, name))) return "ignore";
    return this.own.severity.get(code) ?? (finding ? mildest([severity, this.ceilingFor(finding, code)]) : severity);
  }

  private ceilingFor(finding: Finding, code: string): SeveritySetting {
    const { own, tools } = this;
    const strictCode = finding.kind in STRICT_MESSAGES ? STRICT_CODES.find((each) => each === code) : undefined;
    if (strictCode && own.strict[strictCode]) return "error";
    // A strict check is on where either tool has it on. Any other is off where either has it off.
    const ceilings = tools
      .filter((tool) => strictCode === undefined || tool.strictCodes.includes(strictCode))
      .map((tool) => tool.ceilingFor(finding, code));
    const ceiling = strictCode ? (SEVERITIES.find((level) => ceilings.includes(level)) ?? "ignore") : mildest(ceilings);
    const untyped = mildest(tools.map((tool) => tool.untypedCeiling));
    // Whoever asks Taipan for annotations everywhere wants what has none checked as well.
    if (untyped === "error" || ALWAYS_CHECKED.includes(code) || own.strict["no-untyped-def"]) return ceiling;
    return isInUntypedFunction(this.file, finding.span.start) ? mildest([ceiling, untyped]) : ceiling;
  }
}

/** `from google.cloud import storage` names only the start of `google.cloud.storage`. */
const overlaps = (module: string, name: string) => isModuleWithin(module, name) || isModuleWithin(name, module);

/** Whether two texts of a file have the same rules. */
export function haveSameRules(before: string, after: string): boolean {
  return settingsCommentsIn(before) === settingsCommentsIn(after) && scriptBlockIn(before) === scriptBlockIn(after);
}
