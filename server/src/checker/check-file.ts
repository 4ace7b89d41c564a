import type { Finding } from "../diagnostics/finding";
import type { Checker } from "./checker";
import type { SourceFile } from "./host";

export function checkFile({ host }: Checker, file: SourceFile): readonly Finding[] {
  const findings: Finding[] = file.parsed.problems.map((data) => ({ kind: "syntax", span: data, data }));
  for (const node of file.scope.imports) {
    for (const { module } of node.kind === "Import" ? node.modules : [node]) {
      const parts = module.parts.map((part) => part.text);
      if (host.resolveImport(file, module.level, parts)) continue;
      const data = { module: ".".repeat(module.level) + parts.join(".") };
      findings.push({ kind: "unresolvedImport", span: module, data });
    }
  }
  return findings;
}

export function* checkFileInSteps(checker: Checker, file: SourceFile): Generator<void, readonly Finding[]> {
  yield;
  return checkFile(checker, file);
}
