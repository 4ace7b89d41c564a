import assert from "node:assert/strict";
import { needEnvironment } from "../checker/environments";
import { installed, projects } from "./project";

const CONFTEST = 'import pytest\n@pytest.fixture\ndef «billy»() -> int:\n    "A goat."\n    return 1\n';
const plain = (text) => text.replace(/[«»]/g, "");

describe("pytest in the editor", () => {
  const python = needEnvironment("common");
  const openProject = projects();
  const open = (files) => openProject(files, { settings: { python } });
  const finds = (title, method, files) =>
    it(title, async () => {
      const { editor, cursor, expected, mark } = await open(files);
      assert.deepEqual(mark(await editor.ask(method, cursor, { context: { includeDeclaration: true } })), expected);
    });
  const renames = (title, files) =>
    it(title, async () => {
      const { editor, cursor, expected } = await open(files);
      const renamed = Object.entries(expected).map(([file, text]) => [file, text.replace(/«.*?»/g, "fresh")]);
      const edit = await editor.ask("rename", cursor, { newName: "fresh" });
      assert.deepEqual(editor.afterWorkspaceEdit(edit), Object.fromEntries(renamed));
    });

  finds("a parameter leads to its fixture", "definition", {
    "conftest.py": CONFTEST,
    "tests/test_goat.py": "def test_a($0billy: int): assert billy\n",
  });
  finds("a use in the body leads to the parameter", "definition", {
    "conftest.py": plain(CONFTEST),
    "test_goat.py": "def test_a(«billy»): assert $0billy\n",
  });
  finds("a name of `parametrize` leads to its parameter", "definition", {
    "test_goat.py": 'import pytest\n@pytest.mark.parametrize("age, $0size", [])\ndef test_a(age, «size»): ...\n',
  });
  finds("references reach every test that gets the fixture, and no other", "references", {
    "farm/conftest.py": CONFTEST,
    "farm/test_goat.py": "def test_a(«$0billy»): assert «billy»\ndef test_b(«billy»): ...\ndef helper(billy): ...\n",
    "town/test_boy.py": `${plain(CONFTEST)}def test_c(billy): ...\n`,
  });

  it("a fixture of pytest's own is followed, and cannot be renamed", async () => {
    const { editor, cursor } = await open({ "test_goat.py": "def test_a(tmp_$0path): ...\n" });
    const [location] = await editor.ask("definition", cursor);
    assert.match(location.uri, /_pytest\/tmpdir\.py$/);
    assert.equal(editor.textAt(location), "tmp_path");
    await assert.rejects(editor.ask("rename", cursor, { newName: "fresh" }), /belongs to the library `_pytest`/);
  });

  it("hover on a parameter has its fixture's docstring", async () => {
    const { editor, cursor } = await open({
      "conftest.py": plain(CONFTEST),
      "test_goat.py": "def test_a($0billy): ...\n",
    });
    assert.match((await editor.ask("hover", cursor)).contents.value, /billy: int[^]*A goat\./);
  });

  renames("renaming a fixture changes all that ask for it or override it", {
    "conftest.py": `${CONFTEST.replace("«", "«$$0")}@pytest.fixture\ndef herd(«billy»): return [«billy»]\n`,
    "test_goat.py": `
      import pytest
      @pytest.mark.usefixtures("herd", "«billy»")
      class TestGoat:
          def test_a(self, «billy», request): assert «billy» == request.getfixturevalue("«billy»")
      @pytest.mark.parametrize("«billy», size", [], indirect=["«billy»"])
      def test_b(«billy», size): ...
      @pytest.mark.parametrize("«billy»", [2])
      def test_c(herd): ...
      @pytest.mark.parametrize("billy", [2])
      def test_d(billy): ...
      `,
    "more/test_kid.py": "import pytest\n@pytest.fixture\ndef «billy»(): return 2\ndef test_e(«billy»): ...\n",
  });
  renames("a fixture that is given a name keeps its function's", {
    "conftest.py": 'import pytest\n@pytest.fixture(name="«billy»")\ndef make_billy(): return 1\n',
    "test_goat.py": "def test_a(«$0billy»): ...\n",
  });
  renames("a shared fixture may ask for one that the tests define", {
    "conftest.py": "import pytest\n@pytest.fixture\ndef herd(«billy»): return [«billy»]\n",
    "test_goat.py": `${CONFTEST.replace("«", "«$$0")}def test_a(herd): ...\n`,
  });
  renames("renaming a parameter changes its `parametrize`, and the other tests under it", {
    "test_goat.py": `
      import pytest
      @pytest.mark.parametrize(("age", "«size»"), [("size", 1)])
      class TestGoat:
          def test_a(self, age, «$0size»): assert «size»
          def test_b(self, age, «size»): ...
      @pytest.mark.parametrize("size", [1])
      def test_c(size): ...
      `,
  });

  it("refuses to give a fixture the name of another", async () => {
    const { editor, cursor } = await open({
      "conftest.py": plain(CONFTEST),
      "test_goat.py": "def test_a($0billy): ...\n",
    });
    await assert.rejects(editor.ask("rename", cursor, { newName: "tmp_path" }), /already a fixture named `tmp_path`/);
  });

  it("completes fixtures, nearest first, and the names that `parametrize` gives", async () => {
    const { editor } = await open({ "conftest.py": plain(CONFTEST) });
    const labels = async (text) =>
      (await editor.completions(editor.type("test_goat.py", `import pytest\n${text}\n`))).map(({ label }) => label);
    assert.equal((await labels("def test_a($0): ..."))[0], "billy");
    assert.ok((await labels("def test_a(tmp_$0")).includes("tmp_path"));
    assert.ok(!(await labels("def test_a(billy, b$0): ...")).includes("billy"));
    assert.equal((await labels('@pytest.mark.parametrize("size", [1])\ndef test_a($0): ...'))[0], "size");
    assert.deepEqual(await labels('@pytest.mark.parametrize("age, s$0", [])\ndef test_a(age, size): ...'), ["size"]);
    assert.equal((await labels('@pytest.mark.usefixtures("$0")\ndef test_a(): ...'))[0], "billy");
    assert.deepEqual(await labels("def helper(bi$0): ..."), []);
  });

  it("says which fixture was meant, and puts it in", async () => {
    const { editor } = await open({
      "test_goat.py": "def test_a(biily, unheard_of):\n    assert biily\n",
      "conftest.py": plain(CONFTEST),
    });
    const [problem, ...others] = await editor.problems("test_goat.py");
    assert.deepEqual([problem.message, others], ["There is no fixture named `biily`\nDid you mean `billy`?", []]);
    const [fix] = await editor.fixes("test_goat.py", problem);
    assert.deepEqual(editor.afterWorkspaceEdit(fix.edit), {
      "test_goat.py": "def test_a(billy, unheard_of):\n    assert billy\n",
    });
  });

  it("finds an installed plugin's fixtures by its entry point", async () => {
    const { editor, cursor, expected, mark } = await openProject({
      "test_goat.py": "def test_a($0billy): ...\n",
      ...installed({
        "pytest/__init__.py": "from _pytest.fixtures import fixture\n",
        "_pytest/__init__.py": "",
        "_pytest/fixtures.py": "def fixture(function): ...\n",
        "goats.py": CONFTEST,
        "pytest_goats-1.0.dist-info/entry_points.txt": "[console_scripts]\na = b:c\n\n[pytest11]\ngoats = goats\n",
      }),
    });
    assert.deepEqual(mark(await editor.ask("definition", cursor)), expected);
  });
});
