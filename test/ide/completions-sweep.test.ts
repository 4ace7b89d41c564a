import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { memberOf } from "../../server/src/checker/members/members";
import { completionsAt } from "../../server/src/ide/completions/completions";
import { typeOfNode } from "../../server/src/ide/semantics/traces";
import { forEachNode } from "../../server/src/syntax/walk";
import { makeFolder, realPython, workspaceIn } from "../project/folders";

const PLACES_PER_FILE = Number(process.env.SWEEP_PLACES ?? 25);

/** Where a method is called that the checker knows. */
function methodCalls(workspace, file) {
  const analysis = workspace.analysisOf(file);
  const places = [];
  forEachNode(analysis.file.parsed.tree, (node) => {
    if (node.kind !== "Call" || node.callee.kind !== "Attribute") return;
    const { value, name } = node.callee;
    const receiver = typeOfNode(analysis, value);
    const member = receiver && memberOf(analysis.checker, receiver, name.text);
    if (member?.declaration || member?.symbol) places.push({ start: name.start, end: name.end, name: name.text });
  });
  return places.toSorted((left, right) => left.start - right.start);
}

describe("completions in the standard library's source", () => {
  for (const module of ["textwrap", "shlex", "configparser"]) {
    it(`offer the methods that ${module} calls, with the name removed and with the line cut off`, function () {
      this.timeout(PLACES_PER_FILE * 2000);
      const source = execFileSync(realPython(), ["-c", `import ${module}; print(${module}.__file__)`], {
        encoding: "utf8",
      });
      const text = fs.readFileSync(source.trim(), "utf8");
      const file = path.join(makeFolder({ "swept.py": text }), "swept.py");
      const workspace = workspaceIn(path.dirname(file));
      const places = methodCalls(workspace, file);
      assert.ok(places.length > 10);
      const stride = Math.ceil(places.length / PLACES_PER_FILE);
      for (const { start, end, name } of places.filter((_, i) => i % stride === 0)) {
        const rest = text.slice(end);
        // Cutting a comprehension's line would take away the `for` that binds its variable.
        for (const after of /^.*\bfor\b/.test(rest) ? [rest] : [rest, rest.replace(/.*/, "")]) {
          workspace.update(file, text.slice(0, start) + after);
          const labels = completionsAt(workspace, file, start, { insertGuards: true }).items.map(({ label }) => label);
          assert.ok(labels.includes(name), `${name} on line ${text.slice(0, start).split("\n").length}`);
        }
      }
    });
  }
});
