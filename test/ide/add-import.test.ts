import assert from "node:assert/strict";
import { addImports } from "../../server/src/ide/editing/add-import";
import { annotationText } from "../../server/src/ide/editing/annotation-text";
import { typeAt } from "../../server/src/ide/semantics/types";
import { openScenario } from "./scenario";

const open = (text, files = {}) => openScenario({ text, files, span: { start: 0, end: 0 } });

describe("adding an import", () => {
  for (const [title, wanted, before, after] of [
    ["to an empty file", "os", "", "import os\n"],
    ["below the docstring", "os", '"""Doc."""\n\nx = 1\n', '"""Doc."""\n\nimport os\n\nx = 1\n'],
    ["below a docstring with no line end", "os", '"""Doc."""', '"""Doc."""\nimport os\n'],
    ["below a shebang", "os", "#!/bin/python\nx = 1\n", "#!/bin/python\nimport os\n\nx = 1\n"],
    ["above a function's comment", "os", "\n# Why.\ndef f(): ...\n", "\nimport os\n\n\n# Why.\ndef f(): ...\n"],
    [
      "below future imports",
      "os",
      "from __future__ import annotations\nx = 1\n",
      "from __future__ import annotations\n\nimport os\nx = 1\n",
    ],
    ["in order", "os", "import abc\nimport sys  # why\n", "import abc\nimport os\nimport sys  # why\n"],
    ["after a comment at the line's end", "sys", "import os  # why\r\n", "import os  # why\r\nimport sys\r\n"],
    ["in a section of its own", "os", "from . import a\n", "import os\n\nfrom . import a\n"],
    ["to a statement", "typing:List", "from typing import Any, cast\n", "from typing import Any, List, cast\n"],
    [
      "to a statement with a name to a line",
      "typing:List",
      "from typing import (\n    Any,  # why\n)\n",
      "from typing import (\n    Any,  # why\n    List,\n)\n",
    ],
    ["but not to a star", "os:sep", "from os import *\n", "from os import *\nfrom os import sep\n"],
    [
      "above its use",
      "os:sep",
      "x = USE\nfrom os import name\n",
      "from os import sep\n\nx = USE\nfrom os import name\n",
    ],
  ]) {
    it(title, () => {
      const [module, name] = wanted.split(":");
      const { workspace, file, edited } = open(before);
      const usedAt = before.includes("USE") ? before.indexOf("USE") : undefined;
      assert.equal(edited(addImports(workspace.analysisOf(file), [{ module, name }], usedAt)), after);
    });
  }
});

describe("a type as source text", () => {
  const library = `
import asyncio, io
from collections.abc import Callable, Iterator
from typing import Literal
task: asyncio.Task[int]
stream: io.StringIO | None
modes: Iterator[Literal["r", 1]]
hook: Callable[[int], tuple[str, ...]]
keys = {"a": 1}.keys()
`;
  for (const [name, version, text, imports] of [
    ["task", "3.12", "Task[int]", "from asyncio import Task"],
    ["stream", "3.12", "StringIO | None", "from io import StringIO"],
    ["stream", "3.9", "Optional[StringIO]", "from io import StringIO\nfrom typing import Optional"],
    ["modes", "3.12", 'Iterator[Literal["r", 1]]', "from collections.abc import Iterator\nfrom typing import Literal"],
    ["hook", "3.8", "Callable[[int], Tuple[str, ...]]", "from typing import Callable, Tuple"],
    ["keys", "3.12", undefined, undefined],
  ]) {
    it(`${name} on ${version} is ${text ?? "not written"}`, () => {
      const source = `import library\nx = library.${name}\n`;
      const settings = `python-version = "${version}"`;
      const { workspace, file, edited } = open(source, { "library.py": library, "taipan.toml": settings });
      const analysis = workspace.analysisOf(file);
      const { type } = typeAt(analysis, source.length - 2);
      const written = annotationText(analysis, analysis.file.scope, source.indexOf("x ="), type);
      assert.equal(written?.text, text);
      assert.equal(written && edited(written.imports), imports && `${imports}\n\n${source}`);
    });
  }
});
