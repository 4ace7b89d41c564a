import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseFile } from "../../server/src/syntax/parser";
import { NEWEST_VERSION } from "../../server/src/syntax/version";
import { forEachChild, forEachNode } from "../../server/src/syntax/walk";

export function parse(text, options = {}) {
  return parseFile(text, { version: NEWEST_VERSION, isStub: false, ...options });
}

export function messages(text, options = {}) {
  return parse(text, options).problems.map((problem) => problem.message);
}

/** In source order. */
export function nodesOf(root, kind) {
  const nodes = [];
  const visit = (node) => {
    if (node.kind === kind) nodes.push(node);
    forEachChild(node, visit);
  };
  visit(root);
  return nodes;
}

/** Children lie inside their parent, in order, and problems lie inside the text. */
export function assertWellFormed({ tree, problems }, text) {
  forEachNode(tree, (node) => {
    let offset = node.start;
    forEachChild(node, (child) => {
      if (child === node.typeComment) return;
      if (child.start < offset || child.end < child.start || child.end > node.end) {
        const around = JSON.stringify(text.slice(Math.max(0, child.start - 60), child.start + 60));
        assert.fail(`${child.kind} ${child.start}-${child.end} in ${node.kind} ${node.start}-${node.end}: ${around}`);
      }
      offset = child.end;
    });
  });
  for (const { start, end } of problems) assert.ok(start >= 0 && start <= end && end <= text.length);
}

/** Gives a function that draws whole numbers below its argument. */
export function seededRandom(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

const FRAGMENTS = [
  ..."()[]{}.,:;=*@'\"\\#!?$ \t\n\r\f\0é🙂",
  ...['"""', "'''", 'f"{', "f'''{x:{", "}}", "**", ":=", "->", "0x", "1_", "1e", "\n    ", "\n  ", "x.", "f(a, ", "_"],
  ..."def class if elif else for in try except finally with as lambda not is yield await async return from import del global nonlocal match case type"
    .split(" ")
    .map((word) => ` ${word} `),
];

/** Makes one edit between two offsets, of the kinds that typing makes. */
export function mutate(text, random, from = 0, to = text.length) {
  const at = from + random(to - from + 1);
  const lineEnd = Math.min(to, `${text}\n`.indexOf("\n", at));
  const [inserted, resume] = [
    () => [FRAGMENTS[random(FRAGMENTS.length)], at],
    () => [FRAGMENTS[random(FRAGMENTS.length)], lineEnd],
    () => ["", Math.min(to, at + 1 + random(8))],
    () => ["", lineEnd],
    () => [text.substr(random(text.length), random(40)), at],
  ][random(5)]();
  return text.slice(0, at) + inserted + text.slice(resume);
}

export const SAMPLES = path.join(__dirname, "samples");

export function readSample(name) {
  return fs.readFileSync(path.join(SAMPLES, name), "utf8");
}

/** The interpreter in `PYTHON`, or else `python3`; undefined when there is none. */
export function findPython() {
  const command = process.env.PYTHON ?? "python3";
  const script = "import os, sys; print(sys.version_info[0] * 100 + sys.version_info[1], os.path.dirname(os.__file__))";
  try {
    const [, version, library] = /(\d+) (.*)/.exec(execFileSync(command, ["-c", script], { encoding: "utf8" }));
    return { command, version: Number(version), library };
  } catch (error) {
    if (error.code === "ENOENT") return undefined;
    throw error;
  }
}

export function pythonFilesIn(folder) {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.name !== "site-packages")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      return entry.isDirectory() ? pythonFilesIn(file) : /\.pyi?$/.test(file) ? [file] : [];
    });
}
