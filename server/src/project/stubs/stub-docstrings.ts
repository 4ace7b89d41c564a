import type { SourceFile } from "../../checker/engine/host";
import type { Node } from "../../syntax/tree";
import { bundledStubs } from "./stub-pack";

/** The text of the docstring that the build stripped from a bundled stub's module, class, function or assignment. */
export function strippedDocstring(file: SourceFile, node: Node): string | undefined {
  const [after, before] = docstringWindow(file.source.text, node);
  const found = bundledStubs()
    .docstrings(file.path)
    .find(([offset]) => after <= offset && offset <= before);
  return found && valueOf(found[1]);
}

function docstringWindow(text: string, node: Node): [number, number] {
  if (node.kind === "Module") return [0, node.body[0]?.start ?? text.length];
  if (node.kind === "ClassDef" || node.kind === "FunctionDef") return [node.name.end, node.body[0]?.start ?? node.end];
  return [node.end, text.indexOf("\n", node.end) + 1];
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", "\n": "" };

function valueOf(literal: string): string {
  const content = literal.replace(/^[rRuU]/, "").slice(3, -3);
  if (/^r/i.test(literal)) return content;
  return content.replace(/\\([\\"'nt\n])/g, (_, escaped: string) => ESCAPES[escaped] ?? escaped);
}
