import { explanationOf } from "../project/explanations";
import { ALL_CODES, describeUnknown } from "../project/settings/codes";
import { UsageError, write } from "./terminal";

export function runExplain(written: string | undefined): void {
  if (written === undefined) return listCodes();
  // A code is often pasted from a report, with its brackets.
  const code = written.replace(/^\[(.*)\]$/, "$1");
  const explanation = explanationOf(code);
  if (!explanation) throw new UsageError(describeUnknown("code", code, ALL_CODES));
  write("stdout", `${code}\n\n${explanation.plainText}\n\nTo silence one line: # taipan: ignore[${code}]\n`);
}

function listCodes(): void {
  const codes = [...ALL_CODES].sort();
  const width = Math.max(...codes.map(({ length }) => length));
  write("stdout", codes.map((code) => `${code.padEnd(width)}  ${explanationOf(code)?.summary ?? ""}\n`).join(""));
}
