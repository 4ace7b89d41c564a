import assert from "node:assert/strict";
import { checkScopes } from "../grammar/check-scopes";
import { eventually, PYTHON_GRAMMAR, SCREENSHOTS, VSCode } from "./vscode";

const HOVER = ["Control+K", "Control+I"];
const FOCUSED_ACTION = ".action-widget .monaco-list-row.focused";
const NOTEBOOK = {
  nbformat: 4,
  nbformat_minor: 2,
  metadata: { language_info: { name: "python" } },
  cells: ["%matplotlib inline\nsize = 1", "print(size)\nsize = = 2"].map((source) => ({
    cell_type: "code",
    source,
    metadata: {},
    outputs: [],
  })),
};

const ENVIRONMENTS = {
  "newer/pyvenv.cfg": "version = 3.9.18\n",
  "newer/lib/python3.9/site-packages/.keep": "",
  "old/pyvenv.cfg": "version = 3.8.18\n",
  "old/lib/python3.8/site-packages/.keep": "",
};
const FILES = {
  ...ENVIRONMENTS,
  ".vscode/settings.json": "{}",
  "unfinished.py": "total = 1\ndef broken(:\n    pass\n",
  "modern.py": "type Price = float\n",
  "indent.py": "def f(size):\n    if size:\n        return 1\n",
  "fresh/pyproject.toml":
    '[project]\nname = "fresh"\nrequires-python = ">=3.10"\ndependencies = ["httpx", "requests"]\n',
  "fresh/.venv/pyvenv.cfg": "version = 3.12.1\n",
  "fresh/.venv/lib/python3.12/site-packages/.keep": "",
  "fresh/app.py": 'import httpx\nimport requests\n\nprint(httpx.get("/"), requests.get("/"))\n',
  "hints.py": `class Base: ...
class Sub(Base): ...

def gather(bases: list[Base], sub: Sub, weights: list[float], spare: int):
    both = [*bases, sub]
    total = sum(weights)
    row, seat = "a-1".split("-")
    return both, total, row, seat, {row: weights}

def test_gather():
    assert gather([], Sub(), [], 0)
`,
  "trees.py": "height = 1\n",
  "garden.py":
    "import sys\nimport os\nfrom trees import height\n\n\ndef grow(years: int):\n    print(os, sys, height * years)\n",
  "sum.py": "total = 1\n",
  "faded.py": 'import os\nfrom typing_extensions import deprecated\n@deprecated("Use new")\ndef old(): ...\nold()\n',
  "hostile.py":
    'def f():\n    """<b>bold</b> [run](command:taipan.restart) ![x](x.png)\n\n    ```\n    # Title\n    """\n',
  "book.ipynb": JSON.stringify(NOTEBOOK),
};

after(() => console.log(`\n  Screenshots are in ${SCREENSHOTS}`));

describe("the extension in VS Code", () => {
  const code = new VSCode();
  const squiggles = (file) => code.editorOf(file).locator(".squiggly-error");
  const assertSquiggles = (file, count) => eventually(async () => assert.equal(await squiggles(file).count(), count));
  let original;

  before(async () => {
    await code.start(FILES);
    original = { ...FILES, "checkout.py": code.read("checkout.py"), "orders.py": code.read("orders.py") };
  });

  afterEach(async function () {
    if (this.currentTest.state !== "passed") {
      console.log(`      Failed once: ${this.currentTest.title}`);
      await code.screenshot(`failed-${this.currentTest.title.replace(/\W+/g, "-")}`);
    }
    await eventually(async () => {
      await code.press("Escape", "Escape");
      await code.saveAndCloseAll();
    }, 300_000);
    code.remove("plants.py");
    for (const [file, text] of Object.entries(original))
      if (!code.has(file) || code.read(file) !== text) code.write(file, text);
  });

  after(() => code.stop());

  describe("client", () => {
    it("shows a syntax error until it is mended", async () => {
      await code.goTo("unfinished.py", "broken($0:");
      await squiggles("unfinished.py").first().waitFor();
      await code.screenshot("syntax-error");
      await code.page.keyboard.type(")");
      await assertSquiggles("unfinished.py", 0);
    });

    it("shows the Python in use, and follows the choice of an interpreter", async () => {
      await code.goTo("modern.py", "$0type");
      await code.assertStatus(/Taipan: Python 3\.\d+/);
      await code.run("Taipan: Select Interpreter");
      await code.assertShows(".quick-input-list", /newer\s*Python 3\.9\.18/);
      await code.screenshot("interpreters");
      await code.pick("newer", "3.9.18");
      await code.assertStatus(/Taipan: Python 3\.9\b[^]*newer/);
      await squiggles("modern.py").first().waitFor();

      code.write(".vscode/settings.json", '{ "taipan.python": "newer", "taipan.pythonVersion": "3.13" }');
      await assertSquiggles("modern.py", 0);
      await code.assertStatus(/Taipan: Python 3\.9\b[^]*checked for Python 3\.13/);
    });

    it("says that a declared package is not installed, and offers another interpreter", async () => {
      await code.goTo("fresh/app.py", "import $0httpx");
      await code.assertShows("[id$='taipan.button']", /Taipan: httpx and 1 more not installed/);
      await code.pressUntilShows(HOVER, ".monaco-hover", /'httpx'[^]*not installed/);
      await code.screenshot("first-open");
      await code.pressUntilShows(["Control+."], FOCUSED_ACTION, /Select another interpreter/);
      await code.press("Enter");
      await code.assertShows(".quick-input-list", /Automatic/);
    });

    it("has a page with no broken picture or link", async () => {
      await code.run("View: Show Extensions");
      await code.page.locator(".extension-list-item", { hasText: "Taipan" }).first().click();
      const page = await code.frameShowing("Hover says why");
      await code.screenshot("extension-page");
      assert.equal(await page.locator("img, a[href]:not([href^='#'])").count(), 0);
      await code.run("View: Close Primary Side Bar");
    });

    it("restarts the server and shows its log", async () => {
      await code.goTo("sum.py", "1$0");
      await code.run("Taipan: Restart Server");
      await code.run("Taipan: Show Log");
      await code.assertShows(".part.panel", /(Taipan \S+ has started[^]*){2}/);
      await code.run("View: Toggle Panel Visibility");
      await code.goTo("sum.py", "1$0");
      await code.page.keyboard.type(" +");
      await squiggles("sum.py").first().waitFor();
    });

    it("checks the cells of a notebook", async () => {
      await code.press("F1");
      await code.pick("book.ipynb");
      await code.page.locator(".notebookOverlay .squiggly-error").waitFor();
      await code.run("View: Toggle Problems");
      await code.assertShows(".markers-panel", /taipan\s*syntax\s*\[Ln 2, Col 8\]/);
      await code.screenshot("notebook");
      await code.run("View: Toggle Panel Visibility");
    });

    it("colours Python with VS Code's own grammar", () => checkScopes("injections.py", PYTHON_GRAMMAR));
  });

  describe("features", () => {
    it("underlines the two mistakes", async () => {
      await code.goTo("checkout.py", "order.$0total");
      await assertSquiggles("checkout.py", 2);
      await code.pressUntilShows(HOVER, ".monaco-hover", /None[^]*union-attr/);
      await code.closeUp("diagnostic", /def.print_receipt/, ".monaco-hover");
    });

    it("gives the reasons for a type in a hover", async () => {
      await code.goTo("checkout.py", "quan$0tity.strip");
      await code.pressUntilShows(
        HOVER,
        ".monaco-hover",
        /quantity: str[^]*quantity is None[^]*line 7[^]*isinstance[^]*line 9/,
      );
      await code.closeUp("hover", /def.describe/, ".monaco-hover");
    });

    it("goes from a hover to a line that it names", async () => {
      await code.goTo("checkout.py", "quan$0tity.strip");
      await code.pressUntilShows(HOVER, ".monaco-hover", /line 7/);
      await code.page.locator(".monaco-hover:visible a", { hasText: "line 7" }).click();
      await code.assertShows("#status\\.editor\\.selection", /Ln 7\b/);
    });

    it("explains a code on a click", async () => {
      await code.goTo("checkout.py", "order.$0total");
      await code.pressUntilShows(HOVER, ".monaco-hover", /union-attr/);
      await code.page.locator(".monaco-hover:visible a.code-link").click();
      await code.frameShowing("error: [union-attr]");
      await code.screenshot("explanation");
    });

    it("shows calm hints", async () => {
      await code.goTo("hints.py", "$0class Base");
      await code.assertShows(".view-lines", /both\s*: list\[Base\] = [^]*total\s*: float = /);
      await code.screenshot("hints");
    });

    it("indents as the grammar asks", async () => {
      await code.goTo("indent.py", "return 1$0");
      await code.press("Enter");
      await code.assertShows("#status\\.editor\\.selection", /Ln 4, Col 5\b/);
      await code.page.keyboard.type("    else:", { delay: 50 });
      await code.assertSaved("indent.py", /return 1\n {4}else:/);
    });

    it("shows who calls a function", async () => {
      await code.goTo("orders.py", "def find_$0order");
      await code.run("Peek Call Hierarchy");
      await code.assertShows(".call-hierarchy", /print_receipt/);
    });

    it("reveals the type of a selection", async () => {
      await code.goTo("checkout.py", "order = $0find_order");
      await code.press("Shift+End");
      await code.run("Taipan: Reveal Type of Selection");
      await code.assertShows(".monaco-hover", /find_order\(number\): Order \| None/);
    });

    it("offers a member alone first, and then with the check that it needs", async () => {
      await code.goTo("checkout.py", 'waiting")$0');
      await code.page.keyboard.type("\nprint(recipient.", { delay: 30 });
      await code.assertShows(".suggest-widget", /email/);
      await code.closeUp("completion", /def.send_reminder/, ".suggest-widget");
      await code.page.keyboard.type("ema");
      await code.assertShows(".suggest-widget .monaco-list-row.focused", /email(?!.with.check)/);
      await code.press("ArrowDown");
      await code.assertShows(".suggest-widget .monaco-list-row.focused", /email.with.check/);
      await code.press("Enter");
      await code.assertSaved("checkout.py", /recipient is (not )?None[^]*print\(recipient\.email\)/);
    });

    it("puts in the name that was meant", async () => {
      await code.goTo("checkout.py", "fri$0st_name");
      await assertSquiggles("checkout.py", 2);
      await code.pressUntilShows(["Control+."], FOCUSED_ACTION, /first_name/);
      await code.closeUp("did-you-mean", /def.greet/, ".action-widget");
      await code.press("Enter");
      await code.assertSaved("checkout.py", /customer\.first_name/);
      await assertSquiggles("checkout.py", 1);
    });

    it("writes the missing None check", async () => {
      await code.goTo("checkout.py", "order.$0total");
      await assertSquiggles("checkout.py", 2);
      await code.pressUntilShows(["Control+."], FOCUSED_ACTION, /None/);
      await code.closeUp("none-fix", /def.print_receipt/, ".action-widget");
      await code.press("Enter");
      await code.assertSaved("checkout.py", /if order is (not )?None:[^]*print\(order\.total\(\)\)/);
      await assertSquiggles("checkout.py", 1);
    });

    it("goes to a definition in another file", async () => {
      await code.goTo("checkout.py", "order = find_$0order");
      await code.press("F12");
      await code.editorOf("orders.py").waitFor();
      await code.assertShows("#status\\.editor\\.selection", /Ln 25, Col 5\b/);
    });

    it("writes an inlay hint's annotation on a double click", async () => {
      await code.goTo("checkout.py", "$0order = find_order");
      await code
        .editorOf("checkout.py")
        .locator(".view-line", { hasText: /find_order\(/ })
        .getByText(/^.\|.None$/)
        .dblclick();
      await code.assertSaved("checkout.py", /import .*Order[^]*order: Order \| None = find_order/);
      await assertSquiggles("checkout.py", 2);
    });

    it("greys out an unused import, and strikes through a deprecated name", async () => {
      await code.goTo("faded.py", "$0import os");
      await code.assertShows(".squiggly-inline-unnecessary", /^os$/);
      await code.assertShows(".squiggly-inline-deprecated", /^old$/);
      await code.screenshot("faded");
    });

    it("shows a docstring's markup as text", async () => {
      await code.goTo("hostile.py", "def $0f");
      await code.pressUntilShows(HOVER, ".monaco-hover", /<b>bold<\/b> \[run\]\(command:/);
      assert.equal(await code.page.locator(".monaco-hover:visible").locator("a[data-href], b, img, h1").count(), 0);
    });

    it("renames across files", async () => {
      await code.goTo("checkout.py", "order = find_$0order");
      await code.press("F2");
      await code.page.locator("input.rename-input:visible").fill("order_numbered");
      await code.press("Enter");
      await code.assertSaved("orders.py", /def order_numbered\(/);
      await code.assertSaved("checkout.py", /import Customer, order_numbered\n[^]*order = order_numbered\(number\)/);
    });
  });

  describe("refactorings", () => {
    it("organizes imports", async () => {
      await code.goTo("garden.py", "$0import sys");
      await code.run("Organize Imports");
      await code.assertSaved("garden.py", /^import os\nimport sys\n\nfrom trees/);
    });

    it("extracts a function", async () => {
      await code.goTo("garden.py", "$0print(os");
      await code.press("Shift+End");
      await code.run("Refactor...");
      await code.assertShows(".action-widget", /Extract function/);
      await code.screenshot("refactor");
      await code.press("ArrowDown");
      await code.assertShows(FOCUSED_ACTION, /Extract function/);
      await code.press("Enter");
      await code.assertSaved("garden.py", /def _extracted\(years: int\) -> None:[^]*\n {4}_extracted\(years\)\n$/);
    });

    it("updates importers when a file is renamed in the Explorer, and renames the file on F2", async () => {
      await code.goTo("trees.py", "$0height");
      await code.run("File: Reveal Active File in Explorer View");
      await code.page.locator(".explorer-folders-view .monaco-list-row.focused", { hasText: "trees.py" }).waitFor();
      await code.press("F2");
      await code.page.locator(".explorer-folders-view input:visible").fill("plants.py");
      await code.press("Enter");
      await code.page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }).click();
      await code.editorOf("plants.py").waitFor();
      await code.page.locator(".tab.dirty", { hasText: "garden.py" }).waitFor();
      await code.assertSaved("garden.py", /from plants import height/);
      await code.run("View: Close Primary Side Bar");

      await code.goTo("garden.py", "from $0plants");
      await code.press("F2");
      await code.page.locator("input.rename-input:visible").fill("trees");
      await code.press("Enter");
      await code.assertSaved("garden.py", /from trees import height/);
      await code.assertSaved("trees.py", /height = 1/);
    });
  });
});

/** Stands in for Microsoft's Python extension, with the part of its API that Taipan uses. */
const PYTHON_EXTENSION = {
  "ms-python.python-1.0.0/package.json": JSON.stringify({
    publisher: "ms-python",
    name: "python",
    version: "1.0.0",
    engines: { vscode: "^1.91.0" },
    main: "main.js",
    activationEvents: [],
    capabilities: { untrustedWorkspaces: { supported: true } },
  }),
  "ms-python.python-1.0.0/main.js": `
    const { commands, EventEmitter, workspace } = require("vscode");
    exports.activate = () => {
      const changes = new EventEmitter();
      let chosen = "newer";
      commands.registerCommand("python.setInterpreter", () => changes.fire((chosen = "old")));
      const getActiveEnvironmentPath = () => ({ path: workspace.workspaceFolders[0].uri.fsPath + "/" + chosen });
      return {
        environments: {
          getActiveEnvironmentPath,
          onDidChangeActiveEnvironmentPath: changes.event,
          getEnvironmentVariables: () => ({}),
          onDidEnvironmentVariablesChange: new EventEmitter().event,
        },
      };
    };`,
};

describe("the extension beside the Python extension, in a folder that is not trusted at first", () => {
  let code;
  beforeEach(async () => {
    code = new VSCode();
    const files = { ...ENVIRONMENTS, ".vscode/settings.json": '{ "taipan.python": "old" }' };
    await code.start(files, { extensions: PYTHON_EXTENSION, isTrusted: false });
  });
  afterEach(() => code.stop());

  it("takes the folder's interpreter once it is trusted, and without one follows the Python extension", async () => {
    await code.assertStatus(/Taipan: Python 3\.\d+(?![^]*\b(old|newer)\b)/);
    await code.run("Workspaces: Manage Workspace Trust");
    await code.page
      .locator(".workspace-trust-editor")
      .getByRole("button", { name: /^Trust/ })
      .first()
      .click();
    await code.page.locator("#status\\.workspaceTrust").waitFor({ state: "hidden" });
    await code.goTo("checkout.py", "$0from");
    await code.assertStatus(/Taipan: Python 3\.8\b[^]*old/);

    code.write(".vscode/settings.json", "{}");
    await code.assertStatus(/Taipan: Python 3\.9\b[^]*newer/);
    await code.run("Taipan: Select Interpreter");
    await code.pick("Choose with the Python extension");
    await code.assertStatus(/Taipan: Python 3\.8\b[^]*old/);
  });
});
