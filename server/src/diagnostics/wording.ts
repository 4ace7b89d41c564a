/** The pieces that messages are made of. */
import { printType, printWidened } from "../types/print";
import type { Type } from "../types/type";
import { armsOf } from "../types/union";
import type { Location, Mismatch, MismatchCause } from "./finding";

export type Severity = "error" | "warning" | "information";

export interface Message<Data> {
  readonly code: string;
  readonly severity: Severity;
  /** One sentence. Further lines give details. */
  readonly words: (data: Data) => string;
}

/** Data with a `declared` location gets it as a related place. */
export interface Declared {
  readonly declared: Location | undefined;
}

export type NoData = Record<never, never>;

export function error<Data>(code: string, words: (data: Data) => string): Message<Data> {
  return { code, severity: "error", words };
}

export function warning<Data>(code: string, words: (data: Data) => string): Message<Data> {
  return { code, severity: "warning", words };
}

export function information<Data>(code: string, words: (data: Data) => string): Message<Data> {
  return { code, severity: "information", words };
}

/** Code in a sentence: a name, or a type as a person would write it. */
export function code(subject: string | Type): string {
  return `\`${typeof subject === "string" ? subject : printWidened(subject)}\``;
}

/** "`a`", "`a` and `b`", "`a`, `b` and `c`". */
export function listOf(names: readonly (string | Type)[], conjunction = "and"): string {
  const texts = names.map(code);
  return texts.length > 1 ? `${texts.slice(0, -1).join(", ")} ${conjunction} ${texts.at(-1)}` : texts.join("");
}

export function countOf(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The two types of a mismatch, printed so that they differ where it matters, and the lines that explain it. */
export function mismatchWords({ source, target, cause, culprit }: Mismatch): {
  given: string;
  wanted: string;
  details: string;
} {
  const isAboutValues = armsOf(target).some((arm) => arm.kind === "literal" || arm.kind === "never");
  const print = isAboutValues ? printType : printWidened;
  const options = { qualified: print(source) === printType(target) };
  const isPartly = culprit !== undefined && culprit.faulty !== culprit.type;
  const lines = [
    isPartly ? `It may be \`${print(culprit.faulty, options)}\` here` : "",
    cause ? causeWords(cause) : "",
  ];
  return {
    given: code(print(source, options)),
    wanted: code(printType(target, options)),
    details: lines.map((line) => line && `\n${line}`).join(""),
  };
}

function causeWords(cause: MismatchCause): string {
  switch (cause.kind) {
    case "invariant":
      return `${code(cause.cls.name)} is invariant: whoever gets it could put in a value that its owner does not expect`;
    case "missingMember":
      return `It has no member ${code(cause.name)}`;
    case "wrongMember":
      return `Its member ${code(cause.name)} does not match the protocol's`;
    case "missingKey":
      return `It has no key ${code(cause.name)}`;
    case "wrongKey":
      return `Its key ${code(cause.name)} is declared differently`;
    case "abstractNumber":
      return "The built-in numbers do not derive from the classes of `numbers`: use `float`, which also accepts an `int`";
    case "classForInstance":
      return "This is the class itself, not an instance of it";
    case "missingAwait":
      return "It is a coroutine that has not been awaited";
  }
}

/** A sentence about a mismatch, followed by its details. */
export function mismatchSentence(mismatch: Mismatch, sentence: (given: string, wanted: string) => string): string {
  const { given, wanted, details } = mismatchWords(mismatch);
  return sentence(given, wanted) + details;
}
