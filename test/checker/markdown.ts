/**
 * Runs type tests written in Markdown. A heading names a case, and its Python code blocks are checked together:
 *
 *     x + 1  # error: [operator] "part of the message"
 *     reveal_type(x)  # revealed: int
 *
 * Exactly the lines so marked must be reported. `# error:` covers warnings too, and may be repeated on a line.
 * A fence may name its file and the target version, as in "```py other.pyi 3.9". Files may import each other.
 * A fence in another language is a file of the case only if it names one, as in "```toml pyproject.toml".
 */
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { makeFolder, workspaceIn } from "../project/folders";
import { describeFile } from "../runner/case-files";

export function casesIn(markdown) {
  const cases = [];
  for (const [, title, info, text] of markdown.matchAll(/^#+ (.*)$|^```(.*)\n([^]*?)^```$/gm)) {
    if (title !== undefined) cases.push({ title, files: {}, pythonVersion: "3.13" });
    else {
      const [language, ...words] = info.split(" ");
      const current = cases.at(-1);
      const name = words.find((word) => /\.[a-z]+$/.test(word)) ?? (language === "py" ? "main.py" : undefined);
      if (name === undefined) continue;
      current.pythonVersion = words.find((word) => /^3\.\d+$/.test(word)) ?? current.pythonVersion;
      current.files[name] = (current.files[name] ?? "") + text;
    }
  }
  return cases.filter(({ files }) => Object.keys(files).length > 0);
}

const workspaces = new Map();
let count = 0;

/** One workspace serves every case that has a single file, so the standard library is read once. */
function open({ files, pythonVersion }, options) {
  const names = Object.keys(files);
  if (names.length > 1) {
    const root = makeFolder(files);
    return {
      workspace: workspaceIn(root, { pythonVersion, ...options }),
      paths: names.filter((name) => /\.pyi?$/.test(name)).map((name) => path.join(root, name)),
    };
  }
  const key = JSON.stringify([pythonVersion, options]);
  if (!workspaces.has(key)) {
    // Excluded files stay out of the project index, so one case cannot supply an attribute to another.
    const root = makeFolder({ "taipan.toml": 'exclude = ["case*"]' });
    workspaces.set(key, { root, workspace: workspaceIn(root, { pythonVersion, ...options }) });
  }
  const { root, workspace } = workspaces.get(key);
  const file = path.join(root, `case${++count}_${names[0]}`);
  workspace.open(file, files[names[0]]);
  return { workspace, paths: [file] };
}

function assertMarked(workspace, file) {
  const { source } = workspace.analysisOf(file).file;
  const diagnostics = diagnosticsOf(workspace, file);
  const [expected, actual] = [[], []];
  source.text.split("\n").forEach((text, line) => {
    const errors = [...text.matchAll(/# error: \[([\w-]+)\](?: "(.*?)"(?=\s*(?:#|$)))?/g)];
    const revealed = /# revealed: (.*?)\s*(?:# error:|$)/.exec(text)?.[1];
    const at = `line ${line + 1}: `;
    expected.push(...errors.map(([, code]) => at + code), ...(revealed ? [`${at}revealed ${revealed}`] : []));
    for (const { span, code, message, severity } of diagnostics) {
      if (source.lineOf(span.start) !== line) continue;
      const isMarked = errors.some(([, marked, words = ""]) => marked === code && message.includes(words));
      if (code === "reveal-type") actual.push(`${at}revealed ${/`(.*)`/s.exec(message)?.[1] ?? message}`);
      else if (isMarked) actual.push(at + code);
      else if (severity !== "information") actual.push(`${at}${code}: ${message}`);
    }
  });
  assert.deepEqual(actual.sort(), expected.sort());
}

/** Declares one test for each case of the file. `options` go to the workspace, as `{ python }` does. */
export function describeCases(file, options = {}) {
  describeFile(file, () => {
    for (const testCase of casesIn(fs.readFileSync(file, "utf8"))) {
      it(testCase.title, () => {
        const { workspace, paths } = open(testCase, options);
        for (const each of paths) assertMarked(workspace, each);
      });
    }
  });
}
