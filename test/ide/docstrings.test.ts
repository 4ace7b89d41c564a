import assert from "node:assert/strict";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { docstringMarkup } from "../../server/src/ide/display/documentation";

const markdownOf = (...lines) => docstringMarkup(lines.join("\n"))?.markdown;

describe("docstrings as Markdown", () => {
  const CASES = {
    "wrapped lines are joined, and the margin goes": [
      [
        "Sends the message to every peer that is connected at the time",
        "    of the call.",
        "",
        "    Then waits.",
        "    ",
      ],
      "Sends the message to every peer that is connected at the time of the call.\n\nThen waits.",
    ],
    "signatures keep their lines": [["f(a) -> int", "f(a, b) -> int"], "f(a) -\\> int  \nf(a, b) -\\> int"],
    "Google's sections": [
      [
        "Moves.",
        "",
        "Args:",
        "    step (int): How far,",
        "        in metres.",
        "    *rest: More.",
        "",
        "Returns:",
        "    The place.",
      ],
      "Moves.\n\n**Args**\n\n- `step` (int): How far, in metres.\n- `*rest`: More.\n\n**Returns**\n\nThe place.",
    ],
    "NumPy's sections": [
      [
        "Moves.",
        "",
        "Parameters",
        "----------",
        "x, y : float, optional",
        "    The place.",
        "",
        "Notes",
        "-----",
        "Slow.",
      ],
      "Moves.\n\n**Parameters**\n\n- `x, y` (float, optional): The place.\n\n**Notes**\n\nSlow.",
    ],
    "Sphinx's fields": [
      [
        "Moves.",
        ":param step: How far.",
        ":type step: int",
        ":param str unit: Of what.",
        ":raises OSError: When stuck.",
        ":return: The place.",
      ],
      "Moves.\n\n**Parameters**\n\n- `step` (int): How far.\n- `unit` (str): Of what.\n\n**Raises**\n\n- `OSError`: When stuck.\n\n**Returns**\n\nThe place.",
    ],
    "the built-ins' parameter lists": [
      ["Splits.", "", "  sep", "    The separator.", "Starts at the front."],
      "Splits.\n\n- `sep`: The separator.\n\nStarts at the front.",
    ],
    "roles and literals": [
      ["See :class:`~pkg.mod.Job`, ``a * b`` and :func:`run <pkg.run>`."],
      "See `Job`, `a * b` and `run`.",
    ],
    "stress, but not stars that multiply or unpack": [
      ["Is *not* a * b, **kwargs or __init__."],
      "Is *not* a \\* b, \\*\\*kwargs or \\_\\_init\\_\\_.",
    ],
    doctests: [["Adds.", ">>> add(1, 2)", "3"], "Adds.\n\n```python\n>>> add(1, 2)\n3\n```"],
    "literal blocks": [
      ["Usage", "", "Like so::", "", "    a = f()", "", "Done."],
      "Usage\n\nLike so:\n\n```python\na = f()\n```\n\nDone.",
    ],
    directives: [
      [
        "Old.",
        "",
        ".. deprecated:: 2.0",
        "   Use ``new``.",
        "",
        ".. code-block:: toml",
        "   :linenos:",
        "",
        "   a = 1",
      ],
      "Old.\n\n**Deprecated since version 2.0**\n\nUse `new`.\n\n```toml\na = 1\n```",
    ],
    "fenced code": [["Run:", "```sh", "a < b", "```"], "Run:\n\n```sh\na < b\n```"],
    lists: [
      ["Either:", "* one that", "  wraps", "* two", "", "1. first"],
      "Either:\n\n- one that wraps\n- two\n1. first",
    ],
    tables: [
      ["Modes.", "", "=== ====", "r   read", "=== ===="],
      "Modes.\n\n```text\n=== ====\nr   read\n=== ====\n```",
    ],
    "links show where they lead": [
      ["See [the guide](https://example.com/a_b) or `this <https://example.com>`_."],
      "See the guide (<https://example.com/a_b>) or this (<https://example.com>).",
    ],
    "HTML and command links stay text": [["<b>x</b> [run](command:quit)"], "\\<b\\>x\\</b\\> \\[run\\](command:quit)"],
  };
  for (const [title, [lines, expected]] of Object.entries(CASES))
    it(title, () => assert.equal(markdownOf(...lines), expected));

  it("an empty one is none", () => assert.equal(markdownOf("", "   "), undefined));

  it("no text renders as HTML, an image, or a link that is not what it shows", () => {
    const renderer = new MarkdownIt({ html: true });
    const pieces = [
      ...[
        "<b>",
        "</b>",
        "<!--",
        "![a](https://example.com/a)",
        "[a](command:a)",
        "[a]: command:a",
        "[a]",
        "<command:a>",
      ],
      ...[
        "`",
        "``",
        "```",
        "~~~",
        "\\",
        "*",
        "**",
        "_",
        "::",
        "- ",
        "1. ",
        "# ",
        ">>> ",
        "Args:",
        "a:",
        ":param a:",
        ":a:",
      ],
      ...[
        "\n",
        "\n",
        "\n\n",
        "\r",
        "\n    ",
        "\n  ",
        "\t",
        " ",
        "a",
        "---",
        "|",
        ".. note:: ",
        "https://example.com/",
        "&lt;",
        "\u2028",
      ],
    ];
    const docstrings = fc.array(fc.constantFrom(...pieces), { maxLength: 24, size: "max" });
    const isInert = (parts) => {
      const tokens = renderer.parse(markdownOf(parts.join("")) ?? "", {}).flatMap((each) => each.children ?? [each]);
      return tokens.every((token) =>
        token.type === "link_open"
          ? token.markup === "autolink" && token.attrGet("href").startsWith("https://")
          : !/html|image/.test(token.type),
      );
    };
    fc.assert(fc.property(docstrings, isInert), { numRuns: 3000, seed: 1 });
  });
});
