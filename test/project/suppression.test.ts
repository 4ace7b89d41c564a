import assert from "node:assert/strict";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { codesIn, makeFolder, workspaceIn } from "./folders";

describe("ignore comments", () => {
  const quiet = workspaceIn(makeFolder());
  const strict = workspaceIn(makeFolder({ "taipan.toml": "report-unused-ignores = true" }));
  const codes = (text, workspace = quiet) => {
    workspace.open("untitled:1", text);
    return codesIn(workspace, "untitled:1");
  };

  const SILENT = [
    "import nowhere  # type: ignore",
    "import nowhere  # type:ignore[another-tools-code] because",
    "import nowhere  # noqa  # pyright: ignore[reportMissingImports]",
    "import nowhere  # taipan: ignore",
    "import nowhere  # taipan: ignore[syntax, import-not-found]",
    "#!/bin/python\n\n# type: ignore\n'''doc'''\nimport nowhere",
    "# taipan: ignore[import-not-found]\nimport nowhere",
    "'''doc'''\n# mypy: ignore-errors\nimport nowhere",
    "if 1:\n    from nowhere import (\n        a,\n    )  # type: ignore",
    "print(  # type: ignore\n    0777,\n)",
    "if (\n    0777\n):  # pyright: ignore\n    # a comment\n    pass",
    "if int():\n    pass\nelif (  # type: ignore\n    0777\n):\n    pass",
    "@staticmethod\ndef f(  # type: ignore\n    a=0777,\n): ...",
  ];
  for (const text of SILENT) {
    it(`silence ${JSON.stringify(text)}`, () => {
      assert.deepEqual(codes(text), []);
      assert.equal(codes(text.replace(/#.*ignore.*/, "")).length, 1);
    });
  }

  const REPORTED = [
    "import nowhere  # taipan: ignore[syntax]",
    "import nowhere  # type: ignored",
    "import nowhere; a = '# type: ignore'",
    "'''doc'''\n# type: ignore\nimport nowhere",
    "import os  # type: ignore\nimport nowhere",
    "# mypy: ignore-errors=False\nimport nowhere",
    "if 1:  # type: ignore\n    import nowhere",
    "from nowhere import (\n    a,\n)  # taipan: ignore",
    "if 0777:\n    pass  # type: ignore",
  ];
  for (const text of REPORTED) it(`do not silence ${JSON.stringify(text)}`, () => assert.equal(codes(text).length, 1));

  it("are reported as unused only on request, code by code", () => {
    const text =
      "a = 1  # type: ignore\nb = 1  # pyright: ignore\nimport no  # taipan: ignore[import-not-found, syntax]";
    assert.deepEqual(codes(text), []);
    assert.deepEqual(codes(text, strict), ["1: unused-ignore", "3: unused-ignore"]);
  });

  it("are not unused in code that is for another version", () => {
    const old =
      "if sys.version_info < (3, 0):\n    def f():\n        unicode  # type: ignore\n    long  # type: ignore";
    assert.deepEqual(codes(`import sys\n${old}\nint  # type: ignore`, strict), ["6: unused-ignore"]);
  });

  it("get a suggestion for a code that does not exist", () => {
    const text = "import nowhere  # taipan: ignore[import_not_found]";
    assert.deepEqual(codes(text), ["1: import-not-found", "1: invalid-ignore"]);
    const { span, message } = diagnosticsOf(quiet, "untitled:1")[1];
    assert.equal(text.slice(span.start, span.end), "import_not_found");
    assert.match(message, /did you mean "import-not-found"/);
  });
});
