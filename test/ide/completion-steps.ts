// The scenario steps for completions and signature help. A label is named without its quotes or its `=`.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { completionsAt } from "../../server/src/ide/completions/completions";
import { signatureHelpAt } from "../../server/src/ide/navigation/signature-help";
import { realPython } from "../project/folders";
import { assertIncludes } from "./scenario";

const bare = (label) => label.replace(/^b?["']|["']$|=$/g, "");

/** The first word of an argument, and the rest. */
const split = (argument) => /^(\S+) ?(.*)/s.exec(argument).slice(1);

function itemsOf({ workspace, file, span }, options = {}) {
  return completionsAt(workspace, file, span.start, { insertGuards: true, ...options }).items;
}

const labelsOf = (scenario, options = {}) => itemsOf(scenario, options).map(({ label }) => bare(label));

function itemNamed(scenario, name) {
  const items = itemsOf(scenario);
  const item = items.find(({ label }) => label === name) ?? items.find(({ label }) => bare(label) === name);
  assert.ok(item, `${name} is not among: ${items.slice(0, 15).map(({ label }) => label)}`);
  return item;
}

/** `NAME+` is the row that also inserts the check. */
function rowFor(scenario, name) {
  if (!name.endsWith("+")) return itemNamed(scenario, name);
  return itemNamed(scenario, `${itemNamed(scenario, name.slice(0, -1)).label} with check`);
}

function accepted(scenario, name) {
  const { span, label, insertText = label, additionalEdits = [] } = rowFor(scenario, name);
  assert.ok(span.start <= scenario.span.start && scenario.span.start <= span.end, "the span leaves out the cursor");
  return scenario.edited([{ span, newText: insertText }, ...additionalEdits]);
}

function assertOneRow(items, name) {
  const rows = items.filter(({ label }) => label.split(" ")[0] === name);
  assert.deepEqual(
    rows.map(({ label, additionalEdits }) => [label, additionalEdits]),
    [[name, undefined]],
  );
}

export const COMPLETION_STEPS = {
  offers: (scenario, names) => names.split(" ").forEach((name) => itemNamed(scenario, name)),
  omits(scenario, names) {
    const labels = labelsOf(scenario);
    assert.ok(labels.length > 0, "nothing is offered");
    assert.deepEqual(
      names.split(" ").filter((name) => labels.includes(name)),
      [],
    );
  },
  ranks(scenario, names) {
    const wanted = names.split(" ");
    assert.deepEqual([...new Set(labelsOf(scenario).filter((label) => wanted.includes(label)))], wanted);
  },
  /** The list starts with these. */
  leads: (scenario, names) => assert.deepEqual(labelsOf(scenario).slice(0, names.split(" ").length), names.split(" ")),
  /** The list is these and no more. */
  only: (scenario, names) => assert.deepEqual(labelsOf(scenario), names.split(" ")),
  nothing: (scenario) => assert.deepEqual(labelsOf(scenario), []),
  /** `CHARACTER NAMES`: the whole list when typing the character is all that asks for it. */
  triggered(scenario, argument) {
    const [triggerCharacter, names] = split(argument);
    assert.equal(labelsOf(scenario, { triggerCharacter }).join(" "), names);
  },
  /** `NAME TEXT`: the item's kind, detail and description, in that order, have the text. */
  shows(scenario, argument) {
    const [name, text] = split(argument);
    const { kind, label, labelDetail = "", labelDescription = "", isDeprecated } = rowFor(scenario, name);
    assertIncludes(`${kind} ${label}${labelDetail} [${labelDescription}]${isDeprecated ? " deprecated" : ""}`, text);
  },
  documents(scenario, argument) {
    const [name, text] = split(argument);
    assertIncludes(rowFor(scenario, name).documentation()?.markdown, text);
  },
  /** Accepting it leaves a clean file. With `NAME CODE`, one that has the code. */
  accept(scenario, argument) {
    const [name, code] = split(argument);
    const text = accepted(scenario, name);
    assertIncludes(text, code);
    assert.deepEqual(
      scenario.problemsWith(text).map(({ message }) => message),
      [],
      text,
    );
  },
  /** `NAME CODE`: accepting it leaves the code, in a file that need not be finished. */
  gives(scenario, argument) {
    const [name, code] = split(argument);
    assertIncludes(accepted(scenario, name), code);
  },
  /** The first row that matches the name inserts it and changes nothing else. */
  plain(scenario, name) {
    const row = itemsOf(scenario).find(({ label, filterText = label }) => filterText === name);
    assert.deepEqual([row.insertText ?? row.label, row.additionalEdits ?? []], [name, []]);
  },
  /** It has one row, which adds no check. */
  unguarded: (scenario, name) => assertOneRow(itemsOf(scenario), name),
  /** The same, with the setting that turns checks off. */
  "unguarded-by-setting": (scenario, name) => assertOneRow(itemsOf(scenario, { insertGuards: false }), name),
  /** `NAME EXPRESSION`: once it is accepted, the file runs and the expression is true. */
  runs(scenario, argument) {
    const [name, condition] = split(argument);
    const input = `${accepted(scenario, name)}\nassert ${condition}\n`;
    const { status, stderr } = spawnSync(realPython(), ["-"], { input, encoding: "utf8", cwd: scenario.root });
    assert.equal(status, 0, `${input}\n${stderr}`);
  },
};

const helpOf = ({ workspace, file, span }) => signatureHelpAt(workspace, file, span.start);

function activeSignatureOf(scenario) {
  const help = helpOf(scenario);
  assert.ok(help, "there is no signature help");
  return help.signatures[help.activeSignature];
}

export const SIGNATURE_STEPS = {
  /** The active signature has the text, with the active parameter marked as in `f(a, «b»)`. */
  signature(scenario, text) {
    const { label, parameters, activeParameter } = activeSignatureOf(scenario);
    const span = parameters[activeParameter]?.labelSpan;
    const marked =
      span && `${label.slice(0, span.start)}«${label.slice(span.start, span.end)}»${label.slice(span.end)}`;
    assertIncludes(marked ?? label, text);
  },
  /** `N of M` */
  overload(scenario, text) {
    const { activeSignature, signatures } = helpOf(scenario);
    assert.equal(`${activeSignature + 1} of ${signatures.length}`, text);
  },
  "signature-says": (scenario, text) => assertIncludes(activeSignatureOf(scenario).documentation?.markdown, text),
  "parameter-says"(scenario, text) {
    const { parameters, activeParameter } = activeSignatureOf(scenario);
    assertIncludes(parameters[activeParameter].documentation?.markdown, text);
  },
  "no-signature": (scenario) => assert.equal(helpOf(scenario), undefined),
};
