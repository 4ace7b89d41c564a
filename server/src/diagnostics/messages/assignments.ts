/** Values that are stored, returned or yielded. */
import type { Binding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import type { Mismatch } from "../finding";
import { code, countOf, type Declared, error, mismatchSentence } from "../wording";

interface Key {
  key: string;
  typedDict: Type;
}

export const ASSIGNMENT_MESSAGES = {
  wrongAssignment: error("assignment", (d: Mismatch & Declared & { name: string; binding: Binding | undefined }) =>
    mismatchSentence(d, (given, wanted) => `${code(d.name)} is declared as ${wanted}, but this is ${given}`),
  ),
  wrongDefault: error("assignment", (d: Mismatch & Declared & { parameter: ast.Parameter }) =>
    mismatchSentence(
      d,
      (given, wanted) => `${code(d.parameter.name.text)} is declared as ${wanted}, but its default is ${given}`,
    ),
  ),
  wrongItemAssignment: error("assignment", (d: Mismatch & { receiver: Type }) =>
    mismatchSentence(d, (given, wanted) => `${code(d.receiver)} holds ${wanted}, but this is ${given}`),
  ),
  wrongItem: error("typeddict-item", (d: Mismatch & Declared & Key) =>
    mismatchSentence(
      d,
      (given, wanted) => `The key ${code(d.key)} of ${code(d.typedDict)} holds ${wanted}, but this is ${given}`,
    ),
  ),
  readOnlyKey: error(
    "typeddict-readonly-mutated",
    (d: Key) => `The key ${code(d.key)} of ${code(d.typedDict)} is read-only`,
  ),
  requiredKeyDeleted: error(
    "typeddict-item",
    (d: Key) => `The key ${code(d.key)} of ${code(d.typedDict)} is required, so it cannot be deleted`,
  ),
  finalReassigned: error(
    "misc",
    (d: { name: string; reason?: string }) => `${code(d.name)} is final, so it cannot be assigned again`,
  ),
  readOnlyAttribute: error(
    "misc",
    (d: { name: string; reason: string }) => `${code(d.name)} cannot be changed: it is ${d.reason}`,
  ),
  wrongUnpackCount: error(
    "misc",
    (d: { wanted: number; hasStar: boolean; tuple: Type }) =>
      `${code(d.tuple)} cannot be unpacked into ${d.hasStar ? "at least " : ""}${countOf(d.wanted, "value")}`,
  ),
  wrongReturn: error(
    "return-value",
    (d: Mismatch & Declared & { definition: ast.FunctionDef; statement: ast.Return }) =>
      mismatchSentence(
        d,
        (given, wanted) => `${code(d.definition.name.text)} is declared to return ${wanted}, but this is ${given}`,
      ),
  ),
  missingReturn: error("return", (d: { definition: ast.FunctionDef; target: Type }) =>
    d.target.kind === "never"
      ? `${code(d.definition.name.text)} is declared never to return, but can reach its end`
      : `${code(d.definition.name.text)} can reach its end and return \`None\`, which is not ${code(d.target)}`,
  ),
  wrongYield: error("misc", (d: Mismatch) =>
    mismatchSentence(d, (given, wanted) => `The generator is declared to yield ${wanted}, but this is ${given}`),
  ),
  wrongSend: error(
    "misc",
    (d: { sent: Type; accepted: Type }) =>
      `This generator is sent ${code(d.sent)}, but the one that it delegates to accepts ${code(d.accepted)}`,
  ),
  notAGeneratorType: error(
    "misc",
    (d: { type: Type; isAsync: boolean }) =>
      `A function with \`yield\` returns ${d.isAsync ? "an `AsyncGenerator`" : "a `Generator`"}, which is not ${code(d.type)}`,
  ),
};
