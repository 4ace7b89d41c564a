import type { SourceFile } from "./host";

/** Whether unittest or pytest collects the module, or it is in a package of tests. */
export function isTestModule({ moduleName }: SourceFile): boolean {
  return /(^|\.)(tests?|tests?_\w*|\w+_tests?|conftest)(\.|$)/.test(moduleName);
}
