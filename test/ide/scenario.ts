// Plays editor scenarios in process. A suite is a text file:
//
//   === the title of a case
//   Python, in which `$0` is the cursor (`$0…$1` a selection) and exactly the lines that end in `# E` are reported
//   --- other/module.py
//   any further file of the workspace, such as a pyproject.toml
//   ? step argument
//
// `\n` in an argument is a line break. A suite's own test file may add steps.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { applyEdits } from "../../server/src/ide/editing/edits";
import { hoverAt } from "../../server/src/ide/hover/hover";
import { SourceText } from "../../server/src/syntax/source-text";
import { makeFolder, workspaceIn } from "../project/folders";
import { describeFile } from "../runner/case-files";

export function parseScenarios(suite: string) {
  return suite
    .split(/^=== /m)
    .slice(1)
    .map((block) => {
      const [title, ...rows] = block.trimEnd().split("\n");
      const isStep = (row) => row.startsWith("? ");
      const steps = rows.filter(isStep).map((row) => /^\? (\S+) ?(.*)/.exec(row).slice(1));
      const [marked, ...rest] = `${rows.filter((row) => !isStep(row)).join("\n")}\n`.split(/^--- (.*)\n/m);
      const files = Object.fromEntries(rest.flatMap((name, i) => (i % 2 === 0 ? [[name, rest[i + 1]]] : [])));
      const errors = marked.split("\n").flatMap((row, line) => (row.endsWith("# E") ? [line + 1] : []));
      const source = marked.replace(/ +# E$/gm, "");
      const start = Math.max(0, source.indexOf("$0"));
      const end = source.includes("$1") ? source.indexOf("$1") - 2 : start;
      return { title, steps, files, errors, text: source.replace(/\$[01]/g, ""), span: { start, end } };
    });
}

let plainWorkspace;

/** A case opened in a workspace: what every step is given. */
export function openScenario({ text, span, files = {} }) {
  const create = () => {
    const root = makeFolder(files);
    const version = /python-version|requires-python/.test(Object.values(files).join()) ? undefined : "3.12";
    return { root, workspace: workspaceIn(root, { pythonVersion: version }) };
  };
  // Cases with no files of their own share a workspace, so that the stubs are read once.
  const { root, workspace } = Object.keys(files).length > 0 ? create() : (plainWorkspace ??= create());
  const file = path.join(root, "main.py");
  workspace.open(file, text);
  const source = new SourceText(text);
  const problems = () => diagnosticsOf(workspace, file).filter(({ severity }) => severity !== "information");
  const lineOf = (offset) => source.lineOf(offset) + 1;
  return {
    workspace,
    root,
    file,
    text,
    span,
    lineOf,
    /** The errors and warnings. */
    problems,
    /** The first of them on the cursor's line. */
    here: () => problems().find((each) => lineOf(each.span.start) === lineOf(span.start)),
    hover: () => hoverAt(workspace, file, span),
    edited: (edits) => applyEdits(text, edits),
    /** The errors and warnings that the file would have with another text. */
    problemsWith: (other) => workspace.withEdits(new Map([[file, other]]), problems),
  };
}

/** Spacing and quote style aside. */
export const squeezed = (text) => text.replaceAll('"', "'").replace(/\s+/g, " ");

export function assertIncludes(text, part) {
  assert.ok(text?.includes(part), `expected ${JSON.stringify(part)} in:\n${text}`);
}

export function assertOmits(text, part) {
  assert.ok(text !== undefined && !text.includes(part), `did not expect ${JSON.stringify(part)} in:\n${text}`);
}

const headOf = (hover) => /^(`{3,})taipan\n(.*?)\n\1/s.exec(hover?.markdown ?? "")?.[2];

const STEPS = {
  /** The hover's first code block ends in `: TYPE`, on however many lines. */
  type({ hover }, type) {
    const head = headOf(hover())?.replace(/\s+/g, " ");
    assert.ok(head?.endsWith(`: ${type}`), `expected the type ${type}, got ${head}`);
  },
  /** The hover's first code block is exactly this. */
  head: ({ hover }, head) => assert.equal(headOf(hover()), head),
  says: ({ hover }, words) => assertIncludes(hover()?.markdown, words),
  "says-not": ({ hover }, words) => assertOmits(hover()?.markdown, words),
  "no-hover": ({ hover }) => assert.equal(hover(), undefined),
  message: ({ here }, words) => assertIncludes(here()?.message, words),
  "message-not": ({ here }, words) => assertOmits(here()?.message, words),
  /** `LINE`, or `LINE WORDS`: the diagnostic points there. */
  related({ here, workspace }, argument) {
    const places = here().related.map(({ path: file, span, message }) => {
      return `${workspace.analysisOf(file).file.source.lineOf(span.start) + 1} ${message}`;
    });
    const wanted = /^\d+$/.test(argument) ? `${argument} ` : argument;
    assert.ok(
      places.some((place) => place.startsWith(wanted)),
      `expected ${argument} among: ${places.join("; ")}`,
    );
  },
};

/**
 * Declares one test for each case of a suite. `steps` adds to the steps above: each is `(scenario, argument)`, and throws
 * when it does not hold. Half-typed code has no exact `# E` lines, so `checksErrors` can be turned off.
 */
export function playScenarios(suiteFile: string, { steps = {}, checksErrors = true } = {}) {
  describeFile(suiteFile, () => {
    for (const scenario of parseScenarios(fs.readFileSync(suiteFile, "utf8"))) {
      it(scenario.title, () => {
        const opened = openScenario(scenario);
        if (checksErrors) {
          const problems = opened.problems().map(({ span, message }) => ({ line: opened.lineOf(span.start), message }));
          const listing = problems.map(({ line, message }) => `${line}: ${message}`).join("\n");
          const lines = [...new Set(problems.map(({ line }) => line))];
          assert.deepEqual(lines, scenario.errors, `expected reports on lines [${scenario.errors}], got:\n${listing}`);
        }
        for (const [verb, argument] of scenario.steps) {
          const step = steps[verb] ?? STEPS[verb];
          assert.ok(step, `unknown step: ${verb}`);
          step(opened, argument.replaceAll("\\n", "\n"));
        }
      });
    }
  });
}
