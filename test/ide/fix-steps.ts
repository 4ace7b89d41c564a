// The steps of a scenario about quick fixes. Whichever a case uses, every fix on offer is first held to the promise.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { applyEdits } from "../../server/src/ide/editing/edits";
import { fixAll, fixesIn } from "../../server/src/ide/fixes/fixes";
import { makeFolder, realPython } from "../project/folders";
import { assertIncludes } from "./scenario";

const offered = new WeakMap();

/** Each with `texts`, the files that it changes, and `text`, all of those joined. */
export function fixesOf(scenario) {
  if (!offered.has(scenario)) offered.set(scenario, checkedFixes(scenario));
  return offered.get(scenario);
}

function checkedFixes({ workspace, file, here, problems }) {
  const listing = () => problems().map(({ span, message }) => `${span.start} ${message}`);
  const before = listing();
  const { span, message } = here();
  const fixes = fixesIn(workspace, file, { start: span.start, end: span.end })
    .filter(({ diagnostic }) => diagnostic.message === message)
    .map((fix) => {
      const texts = new Map(
        fix.changes.map((each) => [each.path, applyEdits(workspace.textOf(each.path), each.edits)]),
      );
      return { ...fix, texts, text: [...texts.values()].join("\n") };
    });
  assert.deepEqual(listing(), before, "trying the fixes changed the diagnostics");

  const count = () =>
    [...new Set([file, ...workspace.listFiles()])]
      .flatMap((each) => diagnosticsOf(workspace, each))
      .filter(({ severity }) => severity !== "information").length;
  const total = count();
  for (const { title, texts } of fixes.filter(({ hasBlank }) => !hasBlank))
    assert.ok(workspace.withEdits(texts, count) < total, `bad fix: ${title}`);
  return fixes;
}

const mending = (scenario) => fixesOf(scenario).filter(({ isSuppression }) => !isSuppression);
const listed = (scenario) =>
  fixesOf(scenario)
    .map(({ title, text }) => `## ${title}\n${text}`)
    .join("\n");

const RUNNER = `
import json, os, runpy, sys
condition, programs = json.load(sys.stdin)
def raises(action):
    try: action()
    except Exception: return True
    return False
for title, folder in programs:
    loaded = set(sys.modules)
    sys.path.insert(0, folder)
    print(title, flush=True)
    assert eval(condition, runpy.run_path(os.path.join(folder, "main.py"), {"raises": raises})), "the condition is false"
    for name in set(sys.modules) - loaded:
        if (getattr(sys.modules[name], "__file__", None) or "").startswith(folder): del sys.modules[name]
    sys.path.pop(0)
`;

/** Runs the program with each of the fixes in turn, and then the condition, which must be true. */
function assertHoldsAfter(scenario, fixes, condition) {
  const { workspace, root, file } = scenario;
  const folderWith = (texts) => {
    const files = [file, ...workspace.listFiles()];
    return makeFolder(
      Object.fromEntries(files.map((each) => [path.relative(root, each), texts.get(each) ?? workspace.textOf(each)])),
    );
  };
  assert.notEqual(mending(scenario).length, 0, "there is no fix");
  const programs = fixes.map(({ title, texts }) => [title, folderWith(texts)]);
  const { status, stdout, stderr } = spawnSync(realPython(), ["-B", "-c", RUNNER], {
    input: JSON.stringify([condition, programs]),
    encoding: "utf8",
    timeout: 20_000,
  });
  assert.equal(status, 0, `${stdout.trim().split("\n").at(-1)}\n${stderr}\n${listed(scenario)}`);
}

const complete = (scenario) => fixesOf(scenario).filter(({ hasBlank }) => !hasBlank);

export const FIX_STEPS = {
  /** The condition is true of the program as it is, and after each fix. */
  keeps: (scenario, condition) =>
    assertHoldsAfter(scenario, [{ title: "(no fix)", texts: new Map() }, ...complete(scenario)], condition),
  /** The condition is true after the first fix. */
  after: (scenario, condition) => assertHoldsAfter(scenario, fixesOf(scenario).slice(0, 1), condition),
  /** The expression raises after each fix. */
  refuses: (scenario, code) => assertHoldsAfter(scenario, complete(scenario), `raises(lambda: ${code})`),
  /** The first fix leaves no problem. */
  mends: (scenario) => assert.deepEqual(scenario.problemsWith(fixesOf(scenario)[0].text), [], listed(scenario)),
  /** The first fix, some fix, or no fix leaves exactly this text. */
  first: (scenario, code) => assertIncludes(fixesOf(scenario)[0]?.text, code),
  fix: (scenario, code) =>
    assert.ok(
      fixesOf(scenario).some(({ text }) => text.includes(code)),
      `no fix gives ${code}\n${listed(scenario)}`,
    ),
  never: (scenario, code) =>
    assert.ok(!fixesOf(scenario).some(({ text }) => text.includes(code)), `a fix gives ${code}\n${listed(scenario)}`),
  /** All the titles in order, parted by `; `, but for the suppression. */
  titles: (scenario, titles) =>
    assert.equal(
      mending(scenario)
        .map(({ title }) => title)
        .join("; "),
      titles,
    ),
  /** Nothing is on offer but the suppression. */
  "only-ignore": (scenario) =>
    assert.deepEqual(
      fixesOf(scenario).map((fix) => fix.isSuppression),
      [true],
      listed(scenario),
    ),
  /** "Fix all" leaves this text. */
  all: ({ workspace, file, edited }, code) => assertIncludes(edited(fixAll(workspace, file)[0]?.edits ?? []), code),
};
