// `FUZZ_ROUNDS` makes the seeded run longer, and `FUZZ_SEED` makes it another.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";
import { EXPRESSION_TYPE } from "../../server/src/checker/members/expression-types";
import { completionsAt } from "../../server/src/ide/completions/completions";
import { GRAFTS_PER_SWEEP } from "../../server/src/limits";
import { codesIn, makeFolder, workspaceIn } from "../project/folders";
import { seededRandom } from "../syntax/parsing";
import { answersOf, reportsOf } from "./answers";
import { editedAnywhere } from "./edited";
import * as declarations from "./declarations";
import * as suppliers from "./suppliers";
import * as tangle from "./tangle";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 150);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const EDITS_PER_PROGRAM = 15;

function offeredAt(workspace, file, offset) {
  const { items } = completionsAt(workspace, file, offset, { insertGuards: true });
  return items.map(({ label, labelDetail }) => `${label} ${labelDetail}`);
}

describe("an edited session", function () {
  this.timeout(0);

  it("gives the answers of a fresh start", () => compareWithFresh(tangle));

  it("does so when files supply each other's attributes", () => compareWithFresh(suppliers));

  it("does so when declarations come, change and go", () => compareWithFresh(declarations));

  it("takes no quoted annotation for a use of a name, though it has been read since the last check", () => {
    const text = 'class C: ...\nclass C:\n    x: "C"\n';
    const root = makeFolder();
    const [session, file] = [workspaceIn(root), path.join(root, "a.py")];
    const codesOf = (edited) => (session.open(file, edited), codesIn(session, file));
    assert.deepEqual([text, `${text}x = 1\n`].map(codesOf), [["2: no-redef"], ["2: no-redef"]]);
  });

  it("hears of the names that a module's `__getattr__` comes to serve", () => {
    const lazy = (name) =>
      `def __getattr__(name: str) -> object:\n    if name == "${name}":\n        return 1\n    raise AttributeError(name)\n`;
    const root = makeFolder({ "lazy.py": lazy("old"), "main.py": "import lazy\nprint(lazy.parsers)\n" });
    const [library, user] = ["lazy.py", "main.py"].map((name) => path.join(root, name));
    const session = workspaceIn(root);
    session.open(library, lazy("old"));
    const codesWhenServing = (name) => (session.update(library, lazy(name)), codesIn(session, user));
    assert.deepEqual(["old", "parsers", "old"].map(codesWhenServing), [["2: attr-defined"], [], ["2: attr-defined"]]);
  });

  function compareWithFresh(programs) {
    const { moduleText } = programs;
    const random = seededRandom(SEED);
    for (let round = 0; round < ROUNDS;) {
      const root = makeFolder(Object.fromEntries(tangle.MODULES.map((name) => [`${name}.py`, moduleText(random)])));
      const files = tangle.MODULES.map((name) => path.join(root, `${name}.py`));
      const session = workspaceIn(root);
      const shown = new Map(files.map((file) => [file, reportsOf(session, file)]));
      for (let edit = 0; edit < EDITS_PER_PROGRAM; edit++, round++) {
        const file = files[random(files.length)];
        const kind = !fs.existsSync(file) ? "created" : random(25) === 0 ? "deleted" : "changed";
        if (kind === "deleted") fs.rmSync(file);
        else
          fs.writeFileSync(
            file,
            kind === "created" ? moduleText(random) : editedAnywhere(programs, fs.readFileSync(file, "utf8"), random),
          );
        const affected = session.noticeDiskChanges([{ path: file, kind }]);

        const tried = files[random(files.length)];
        if (random(5) === 0 && fs.existsSync(tried)) {
          const texts = new Map([[tried, editedAnywhere(programs, fs.readFileSync(tried, "utf8"), random)]]);
          const reportsUnder = (workspace) => workspace.withEdits(texts, () => reportsOf(workspace, file));
          assert.deepEqual(
            reportsUnder(session),
            reportsUnder(workspaceIn(root)),
            `Round ${round} of seed ${SEED}, on trial`,
          );
        }

        const fresh = workspaceIn(root);
        const where = `Round ${round} of seed ${SEED}, after ${path.basename(file)} was ${kind}`;
        // Whichever file comes first is checked alone.
        const first = random(files.length);
        for (const each of [...files.slice(first), ...files.slice(0, first)].filter((other) => fs.existsSync(other))) {
          if (affected.includes(each)) shown.set(each, reportsOf(session, each));
          assert.deepEqual(shown.get(each), reportsOf(fresh, each), `${where}: reports of ${path.basename(each)}`);
          if (random(4) === 0) assert.deepEqual(answersOf(session, each), answersOf(fresh, each), where);
          const dots = random(4) === 0 ? [...fs.readFileSync(each, "utf8").matchAll(/\.(?=\w)/g)] : [];
          const offset = dots[random(dots.length)]?.index + 1;
          if (offset) assert.deepEqual(offeredAt(session, each, offset), offeredAt(fresh, each, offset), where);
        }
      }
    }
  }
});

describe("the work that an edit costs", () => {
  const library = (body) => `class Store:
    def load(self, key: str) -> int:
        ${body}

    def size(self):
        return 1

def other() -> int:
    return Store().load("a")
`;

  function bodiesCheckedAfter(change, text = library("return len(key)")) {
    const root = makeFolder({
      "store.py": text,
      "user.py": "import store\n\ndef use():\n    store.Store().size() + 1\n",
    });
    const [store, user] = ["store.py", "user.py"].map((name) => path.join(root, name));
    const workspace = workspaceIn(root);
    const codes = () => [codesIn(workspace, store), codesIn(workspace, user)];
    workspace.open(store, text);
    codes();
    const { checker } = workspace.analysisOf(store);
    const before = checker.bodiesChecked;
    workspace.update(store, change(text));
    return { codes: codes(), count: checker.bodiesChecked - before };
  }

  it("is one body, for an edit inside it", () => {
    const result = bodiesCheckedAfter(() => library("count = len(key)\n        return count + 1"));
    assert.deepEqual(result, { codes: [[], []], count: 1 });
  });

  it("is one body, when what others infer from it stays the same", () => {
    assert.deepEqual(
      bodiesCheckedAfter((text) => text.replace("return 1", "return 1 + 2")),
      { codes: [[], []], count: 1 },
    );
  });

  it("is one body, when it declares an attribute to be a callable", () => {
    const body = "self.hook: Callable[[], int] = int\n        return 0";
    const text = `from typing import Callable\n${library(body)}def call() -> int:\n    return Store().hook()\n`;
    assert.deepEqual(
      bodiesCheckedAfter((old) => old.replace("return 0", "return 2"), text),
      { codes: [[], []], count: 1 },
    );
    const { codes } = bodiesCheckedAfter((old) => old.replace("[[], int] = int", "[[], str] = str"), text);
    assert.deepEqual(codes, [["13: return-value"], []]);
  });

  it("is two bodies, for an edit inside each", () => {
    const result = bodiesCheckedAfter((text) => text.replace("len(key)", "key.").replace('load("a")', "load(1)"));
    assert.deepEqual(result, { codes: [["3: syntax", "9: arg-type"], []], count: 2 });
  });

  it("takes in the readers, when an inferred type changes", () => {
    const { codes } = bodiesCheckedAfter((text) => text.replace("return 1", "return None"));
    assert.deepEqual(codes, [[], ["4: operator"]]);
  });

  // The body of the module, or of the class, whose statements have changed is always among those that are checked.
  const TEXT = `from typing import Optional
LIMIT = 10
${library("return len(key)")}def capped(size: Optional[int]) -> int:
    return min(size or 0, LIMIT)
`;
  for (const [what, from, to, count, codes = [[], []]] of [
    ["a new function", "def other", "def added(n: int) -> str: return n\ndef other", 2, [["10: return-value"], []]],
    ["a new class", "def other", "class Added: ...\ndef other", 2],
    ["a new variable", "LIMIT = 10", "LIMIT = 10\nADDED = []", 1],
    ["a new import", "LIMIT = 10", "import json\nLIMIT = 10", 1],
    ["a new name in an import", "import Optional", "import Any, Optional", 1],
    ["a comment", "LIMIT = 10", "# Of items.\nLIMIT = 10", 0],
    ["a function that nothing calls", "other() -> int", "other() -> str", 2, [["11: return-value"], []]],
    ["a variable, and its reader", "LIMIT = 10", "LIMIT = 20", 2],
    ["a name that hides a built-in one, and its reader", "LIMIT = 10", "LIMIT = len = 10", 3, [["5: operator"], []]],
    ["a new method", "    def size", "    def added(self): ...\n    def size", 3],
    ["a method's signature, and its caller", "key: str", "key: str, more=0", 4],
    ["a method that goes, and its caller in another file", "def size", "def count", 4, [[], ["4: attr-defined"]]],
  ]) {
    it(`is ${count} for ${what}`, () => {
      assert.deepEqual(
        bodiesCheckedAfter((text) => text.replace(from, to), TEXT),
        { codes, count },
      );
    });
  }

  it("leaves out the readers of the attributes that a constructor with a new signature assigns as before", () => {
    const text = TEXT.replace(
      "def load",
      "def __init__(self, n=0):\n        self.count = 0\n    def get(self): self.count + 1\n    def load",
    );
    // The module, the class, the constructor and its two callers.
    assert.deepEqual(
      bodiesCheckedAfter((old) => old.replace("n=0", "n=1"), text),
      { codes: [[], []], count: 5 },
    );
  });

  it("leaves a cycle of inferred types as it is, when all that it read is the same", () => {
    const text = `def start():\n    return 1\n\ndef ping(n):\n    return pong(n) if n else start()\n\ndef pong(n):\n    return ping(n)\n\nreveal_type(ping)\n`;
    const [root, cyclic] = [makeFolder(), ({ wasInCycle }) => wasInCycle];
    const [workspace, file] = [workspaceIn(root), path.join(root, "a.py")];
    const cellsAfter = (edited) => {
      workspace.open(file, edited);
      codesIn(workspace, file);
      const { checker, file: source } = workspace.analysisOf(file);
      return checker.moduleFor(source).cells.filter(cyclic);
    };
    const before = cellsAfter(text);
    const after = cellsAfter(text.replace("return 1", "print()\n    return 1"));
    assert.ok(before.length > 0 && before.every((cell) => after.includes(cell)));
    assert.ok(!cellsAfter(text.replace("return 1", "return None")).some((cell) => before.includes(cell)));
  });

  it("keeps what completions have learnt of the file's stores, until the stored-on value changes", () => {
    const text = `class A: ...\nclass B: ...\ndef make():\n    return A()\ndef fill():\n    made = make()\n    made.extra = 1\nA().e\n`;
    const root = makeFolder();
    const [workspace, file] = [workspaceIn(root), path.join(root, "a.py")];
    const receivers = () => {
      const { checker, file: source } = workspace.analysisOf(file);
      return checker.moduleFor(source).cells.filter(({ query }) => query === EXPRESSION_TYPE);
    };
    const isOffered = (edited) => {
      workspace.open(file, edited);
      return offeredAt(workspace, file, edited.indexOf("A().e") + 5).some((row) => row.startsWith("extra"));
    };
    assert.ok(isOffered(text));
    codesIn(workspace, file);
    const before = receivers();
    workspace.update(file, text.replace("return A()", "print()\n    return A()"));
    assert.ok(before.length > 0 && before.every((cell) => receivers().includes(cell)));
    assert.ok(!isOffered(text.replace("return A()", "return B()")));
  });

  it("leaves out the advice for a diagnostic elsewhere", () => {
    const text = `${TEXT}def fails(size: Optional[int]):\n    size + 1\n`;
    const result = bodiesCheckedAfter((old) => old.replace("len(key)", "len(key) + 1"), text);
    assert.deepEqual(result, { codes: [["15: operator"], []], count: 1 });
  });

  it("is the function and its callers, when what it returns changes", () => {
    const result = bodiesCheckedAfter((text) => text.replace("return 1", "return 1.5"), TEXT);
    assert.deepEqual(result, { codes: [[], []], count: 2 });
  });
});

describe("an edit to a function that stores on another file's class", () => {
  function affectedBy(before, after) {
    const maker = (lines) => `from box import Box\n\ndef make():\n    box = Box()\n    ${lines.join("\n    ")}\n`;
    const box = "class Box:\n    label = None\n    def area(self):\n        return self.label.upper()\n";
    const root = makeFolder({ "box.py": box, "maker.py": maker(before) });
    const [boxFile, makerFile] = ["box.py", "maker.py"].map((name) => path.join(root, name));
    const workspace = workspaceIn(root);
    const codes = codesIn(workspace, boxFile);
    const isAffected = workspace.open(makerFile, maker(after)).includes(boxFile);
    return { before: codes, isAffected, after: codesIn(workspace, boxFile) };
  }

  it("leaves that file alone when it stores the same", () => {
    const result = affectedBy(['box.label = "a"'], ["print(box)", 'box.label = "b"']);
    assert.deepEqual(result, { before: [], isAffected: false, after: [] });
  });

  it("reaches that file when it stores something else", () => {
    const result = affectedBy(['box.label = "a"'], ["box.label = 1"]);
    assert.deepEqual(result, { before: [], isAffected: true, after: ["4: attr-defined"] });
  });
});

describe("what an edit replaces", () => {
  it("leaves no answers behind for long, and losing them costs no result", () => {
    const root = makeFolder();
    const [workspace, file] = [workspaceIn(root), path.join(root, "a.py")];
    const counts = Array.from({ length: 2 * GRAFTS_PER_SWEEP + 1 }, (_, i) => {
      workspace.open(file, `def edited(n${i}: int) -> int: return 0\ndef other(text: str) -> str: return text\n`);
      const { checker, file: source } = workspace.analysisOf(file);
      const before = checker.bodiesChecked;
      assert.deepEqual(codesIn(workspace, file), []);
      assert.equal(checker.bodiesChecked - before, i === 0 ? 3 : 2);
      return checker.moduleFor(source).cells.length;
    });
    assert.equal(counts[2 * GRAFTS_PER_SWEEP], counts[GRAFTS_PER_SWEEP]);
  });
  it("becomes garbage, whatever literals and standard types were built from it", async () => {
    v8.setFlagsFromString("--expose-gc");
    const collect = vm.runInNewContext("gc");
    const root = makeFolder();
    const [workspace, file] = [workspaceIn(root), path.join(root, "a.py")];
    const trees = Array.from({ length: 20 }, (_, i) => {
      const uses = `f(("a rather long text ${i}", C()), E.A)\nprint([("${i}", 1), C()], C() == "${i}")`;
      // A change to the star imports has the file read afresh.
      const classes = `from ${i % 2 ? "abc" : "errno"} import *\nimport enum\nclass C: ...\nclass E(enum.Enum):\n    A = 1\n`;
      workspace.open(file, `${classes}def f(a: tuple[str, C], b: object) -> None: ...\n${uses}\n`);
      assert.deepEqual(codesIn(workspace, file), []);
      return new WeakRef(workspace.analysisOf(file).file.parsed.tree);
    });
    await setImmediate();
    collect();
    assert.deepEqual(
      trees.flatMap((tree, i) => (tree.deref() ? [i] : [])),
      [19],
    );
    assert.ok(workspace.isOpen(file));
  });
});
