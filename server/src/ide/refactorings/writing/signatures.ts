/** The headers of new functions. */
import { FORMATTED_LINE_LENGTH } from "../../../limits";
import type { Type } from "../../../types/type";
import { quotedIfNeeded, typeText } from "../../editing/annotation-text";
import { indentUnitOf } from "../../editing/layout";
import type { Writer } from "../../editing/name-text";
import { withoutCoveredArms } from "../../semantics/relations";

/** Absent for a type that is not known or cannot be written, which then adds no imports to the writer. */
export function writeType(writer: Writer, type: Type | undefined): string | undefined {
  if (!type || type.kind === "any") return undefined;
  const { checker } = writer.analysis;
  const { imports, typeOnlyImports } = writer;
  const attempt = { ...writer, imports: [...imports], typeOnlyImports: [...typeOnlyImports], hasUnboundName: false };
  const text = typeText(attempt, withoutCoveredArms(checker, checker.standard.widen(type)));
  if (text === undefined) return undefined;
  imports.splice(0, Infinity, ...attempt.imports);
  typeOnlyImports.splice(0, Infinity, ...attempt.typeOnlyImports);
  return quotedIfNeeded(attempt, text);
}

export interface NewSignature {
  readonly name: string;
  readonly isAsync: boolean;
  readonly parameters: readonly { readonly name: string; readonly type?: Type | undefined }[];
  readonly returns: Type | undefined;
}

/** Up to the colon. One that is too long gets a line for each parameter. */
export function writeHeader(writer: Writer, signature: NewSignature, indentation: string): string {
  const { file } = writer.analysis;
  const parameters = signature.parameters.map(({ name, type }) => {
    const annotation = writeType(writer, type);
    return annotation ? `${name}: ${annotation}` : name;
  });
  const returns = writeType(writer, signature.returns);
  const head = `${indentation}${signature.isAsync ? "async " : ""}def ${signature.name}(`;
  const tail = `)${returns ? ` -> ${returns}` : ""}:`;
  const line = head + parameters.join(", ") + tail;
  if (line.length <= FORMATTED_LINE_LENGTH) return line;
  const rows = parameters.map((text) => `${indentation}${indentUnitOf(file)}${text},`);
  return [head, ...rows, indentation + tail].join(file.source.lineBreak);
}
