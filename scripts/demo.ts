// `npm start`: drives the built server over a copy of examples/shop, as an editor would, and prints what it answers.
import fs from "node:fs";
import path from "node:path";
import { structuredPatch } from "diff";
import colors from "picocolors";
import { Editor } from "../test/lsp/editor";

const EXAMPLE = path.join(__dirname, "../examples/shop");
const FILE = "checkout.py";
const files = Object.fromEntries(
  ["orders.py", FILE].map((name) => [name, fs.readFileSync(path.join(EXAMPLE, name), "utf8")]),
);

const heading = (text) => console.log(`\n${colors.bold(text)}\n`);
const print = (text) => console.log(text.replace(/^(?=.)/gm, "  "));

function expected(value, what) {
  if (!value) throw new Error(`the server gave no ${what}`);
  return value;
}

function printLine(editor, { start, end }) {
  print(`${colors.dim(`${String(start.line + 1).padStart(3)} |`)} ${editor.text(FILE).split("\n")[start.line]}`);
  print(
    `${colors.dim("    |")} ${" ".repeat(start.character)}${colors.cyan("^".repeat(Math.max(1, end.character - start.character)))}`,
  );
}

function printDiff(before, after) {
  for (const { lines } of structuredPatch(FILE, FILE, before, after, "", "", { context: 1 }).hunks) {
    for (const line of lines)
      print(line.startsWith("+") ? colors.green(line) : line.startsWith("-") ? colors.red(line) : line);
  }
}

async function showHover(editor) {
  heading("A hover says why the type is what it is");
  const place = editor.type(FILE, files[FILE].replace("quantity.strip", "$0quantity.strip"));
  const hover = expected(await editor.ask("hover", place), "hover");
  printLine(editor, hover.range);
  print(hover.contents.value.replace(/^```.*\n?/gm, ""));
}

async function showCompletions(editor) {
  heading("A completion brings the check that it needs");
  const place = editor.type(FILE, `${files[FILE]}    print(recipient.$0)\n`);
  const items = (await editor.completions(place)).filter(({ label }) => !label.startsWith("_"));
  const email = expected(
    items.find(({ label }) => label === "email"),
    "completion for `email`",
  );
  printLine(editor, place.range);
  for (const { label, labelDetails } of items) {
    print(`${(label + (labelDetails?.detail ?? "")).padEnd(24)}${colors.dim(labelDetails?.description ?? "")}`);
  }
  print("\nAccepting `email`:");
  printDiff(editor.text(FILE), editor.afterEdits(FILE, [email.textEdit, ...(email.additionalTextEdits ?? [])]));
}

async function showFix(editor, title, code) {
  heading(title);
  editor.type(FILE, files[FILE]);
  const problem = expected(
    (await editor.problems(FILE)).find((found) => found.code === code),
    `${code} diagnostic`,
  );
  printLine(editor, problem.range);
  print(`${colors.red(`error[${code}]`)}: ${problem.message}`);
  for (const { location, message } of problem.relatedInformation ?? [])
    print(`${colors.dim(`${editor.fileOf(location.uri)}:${location.range.start.line + 1}:`)} ${message}`);
  const fixes = await editor.fixes(FILE, problem);
  const best = expected(fixes[0], `fix for ${code}`);
  print(`\n${fixes.map((fix, index) => `${index + 1}. ${fix.title}`).join("\n")}\n\nApplying the first:`);
  printDiff(files[FILE], editor.afterWorkspaceEdit(best.edit)[FILE]);
}

async function main() {
  const editor = await Editor.start({ files });
  try {
    await showHover(editor);
    await showCompletions(editor);
    await showFix(editor, "A misspelt name gets the one that was meant", "attr-defined");
    await showFix(editor, "A value that may be None gets its check", "union-attr");
  } finally {
    await editor.stop();
  }
  heading("To try it in VS Code");
  print("code --install-extension taipan.vsix\ncode examples/shop");
}

main().catch((error) => {
  console.error(`The demo failed: ${error.message}`);
  process.exitCode = 1;
});
