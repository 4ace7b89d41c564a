/** What mypy's options come to for Taipan's findings. The codes are mypy's own, but for a few finer ones there. */
import type { SourceFile } from "../../../checker/engine/host";
import type { Finding } from "../../../diagnostics/finding";
import { STRICT_CODES, type StrictCode } from "../../../diagnostics/messages/strict";
import type * as ast from "../../../syntax/tree";
import { pathTo } from "../../../syntax/walk";
import { combined, type MypyOptions, type OptionSet, optionsForModule, optionsIn } from "./mypy-options";
import { commentSettings, hasAnnotation, isAboutNone, type ToolRules } from "./tool";

/** What the file's `# mypy:` comments set. */
export function mypyComments(file: SourceFile): OptionSet {
  return optionsIn(commentSettings(file, "mypy").map(([name, value]) => [name.replaceAll("-", "_"), value ?? true]));
}

/** Without `options`, only the file's comments count, and mypy's defaults do not. */
export function mypyRulesFor(options: MypyOptions | undefined, file: SourceFile): ToolRules {
  const comments = mypyComments(file);
  const { flags, codes } = options ? combined([optionsForModule(options, file.moduleName), comments]) : comments;
  const isOn: Record<StrictCode, boolean | undefined> = {
    "no-untyped-def": flags.disallow_untyped_defs || flags.disallow_incomplete_defs,
    "no-any-return": flags.warn_return_any,
    "type-arg": flags.disallow_any_generics,
    "exhaustive-match": codes.get("exhaustive-match"),
    "redundant-cast": flags.warn_redundant_casts,
    unreachable: flags.warn_unreachable,
  };
  // This one is set for the module that is imported, not for the one that imports it.
  const mayBeMissing = (module: string) => options && optionsForModule(options, module).flags.ignore_missing_imports;
  const isSwitchedOff = (finding: Finding): boolean | undefined => {
    if (flags.strict_optional === false && isAboutNone(finding)) return true;
    switch (finding.kind) {
      case "unresolvedImport":
      case "uninstalledImport":
        return mayBeMissing(absoluteName(file, finding.data.module));
      case "untypedDefinition":
        return !flags.disallow_untyped_defs && !hasAnnotation(finding.data.definition);
      case "missingReturn":
        return flags.strict_optional === false;
      default:
        return false;
    }
  };
  // Taipan is made for unannotated code, so what mypy merely does not look at by default is still shown.
  const untypedByDefault = options ? "warning" : "error";
  return {
    silencesFile: flags.ignore_errors === true,
    strictCodes: STRICT_CODES.filter((code) => isOn[code]),
    reportsUnusedIgnores: codes.get("unused-ignore") ?? flags.warn_unused_ignores === true,
    hasImplicitOptional: flags.implicit_optional === true,
    untypedCeiling:
      flags.check_untyped_defs === undefined ? untypedByDefault : flags.check_untyped_defs ? "error" : "ignore",
    ceilingFor(finding, code) {
      const [isEnabled = true] = mypyCodesOf(file, finding, code).flatMap((each) => codes.get(each) ?? []);
      return isEnabled && !isSwitchedOff(finding) ? "error" : "ignore";
    },
  };
}

function absoluteName({ moduleName, isPackage }: SourceFile, written: string): string {
  const [dots = ""] = /^\.*/.exec(written) ?? [];
  if (dots === "") return written;
  const parts = moduleName.split(".");
  return [...parts.slice(0, parts.length - dots.length + (isPackage ? 1 : 0)), written.slice(dots.length)].join(".");
}

/** The codes under which mypy may report the same thing, the finest first. */
function mypyCodesOf(file: SourceFile, finding: Finding, code: string): string[] {
  if (finding.kind === "unresolvedImport") return [code, "import"];
  if (finding.kind === "uninstalledImport") return ["import-untyped", "import-not-found", "import"];
  if (finding.kind === "unknownKey") return ["typeddict-unknown-key", code];
  if (finding.kind === "notCallable" && isAboutNone(finding)) return ["misc", code];
  const around = pathTo(file.parsed.tree, finding.span.start).filter(({ end }) => end >= finding.span.end);
  if (finding.kind === "missingReturn") {
    const definition = around.findLast((node) => node.kind === "FunctionDef");
    return definition?.body.every(doesNothing) ? ["empty-body"] : [code];
  }
  // The value at fault is a display, or an item of one.
  const display = "source" in finding.data && around.slice(-2).find(({ kind }) => kind === "List" || kind === "Dict");
  return display ? [display.kind === "List" ? "list-item" : "dict-item", code] : [code];
}

function doesNothing(statement: ast.Statement): boolean {
  if (statement.kind === "Pass") return true;
  return statement.kind === "ExpressionStatement" && ["Constant", "String"].includes(statement.value.kind);
}
