/**
 * Scores the built checker on a copy of the typing specification's conformance suite: the folder `conformance/tests`
 * of https://github.com/python/typing. Fails when fewer files pass than did before.
 *
 *     npm run conformance -- DIR
 */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { differences, type Report } from "./conformance-marks";

/** How many files must pass. Raise it when more do. */
const FLOOR = 145;

/** The version that the suite's own runner gives every checker. */
const PYTHON_VERSION = "3.12";

interface Diagnostic {
  readonly file: string;
  readonly severity: string;
  readonly code: string;
  readonly message: string;
  readonly range: { readonly start: { readonly line: number } };
}

function stop(message: string): never {
  console.error(message);
  process.exit(2);
}

/** Checks a copy, so that no settings file around the suite changes the default configuration. */
function check(suite: string, names: readonly string[]): Diagnostic[] {
  const copy = fs.mkdtempSync(path.join(os.tmpdir(), "taipan-conformance-"));
  for (const name of names) fs.copyFileSync(path.join(suite, name), path.join(copy, name));
  const cli = path.join(__dirname, "../dist/cli.js");
  const run = spawnSync(
    process.execPath,
    [cli, "check", ".", "--output-format", "json", "--python-version", PYTHON_VERSION],
    { cwd: copy, encoding: "utf8", maxBuffer: 2 ** 28 },
  );
  fs.rmSync(copy, { recursive: true });
  if (!run.stdout) stop(`Taipan did not run: ${run.error?.message ?? run.stderr}`);
  return (JSON.parse(run.stdout) as { diagnostics: Diagnostic[] }).diagnostics;
}

const [suite, ...extra] = process.argv.slice(2);
if (suite === undefined || extra.length > 0) stop("Usage: npm run conformance -- DIR");
if (!fs.statSync(suite, { throwIfNoEntry: false })?.isDirectory()) stop(`${suite} is not a folder`);
const names = fs.readdirSync(suite).filter((name) => /\.pyi?$/.test(name));
// Names that start with an underscore are modules for the cases to import.
const cases = names.filter((name) => !name.startsWith("_")).sort();
if (cases.length === 0) stop(`${suite} holds no Python files`);

const diagnostics = check(suite, names).filter(({ severity }) => severity !== "information");
let passed = 0;
for (const name of cases) {
  const reports = diagnostics
    .filter(({ file }) => file === name)
    .map(({ range, message, code }): Report => ({ line: range.start.line + 1, text: `${message} [${code}]` }));
  const wrong = differences(fs.readFileSync(path.join(suite, name), "utf8"), reports);
  if (wrong.length === 0) passed++;
  else console.log([name, ...wrong].join("\n  "));
}
console.log(`${passed} of ${cases.length} conformance files pass; at least ${FLOOR} must`);
process.exitCode = passed >= FLOOR ? 0 : 1;
