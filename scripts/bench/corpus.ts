// Real code to measure on, copied so that no project's own settings apply.
import fs from "node:fs";
import path from "node:path";
import { runPython, scratchFolder } from "./tools";

const DEFAULT_PACKAGES = "attr click flask jinja2 packaging pydantic _pytest requests urllib3 werkzeug".split(" ");

const MIN_FUNCTIONS_IN_ORDINARY_FILE = 10;

export interface Corpus {
  readonly root: string;
  readonly lines: number;
  /** The longest source file, which is the one to edit. */
  readonly file: string;
  readonly text: string;
  /** Of median length among the files with some functions. It stands for the one in a commit. */
  readonly ordinaryFile: string;
}

/** Each name is a folder, or else a package that `python3` has installed. */
export function corpusOf(names: readonly string[]): Corpus {
  const root = scratchFolder();
  for (const name of names.length > 0 ? names : DEFAULT_PACKAGES) {
    const source = fs.existsSync(name) ? path.resolve(name) : installedFolder(name);
    const filter = (file: string): boolean => !["__pycache__", ".git", ".venv"].includes(path.basename(file));
    fs.cpSync(source, path.join(root, path.basename(source)), { recursive: true, filter });
  }
  const files = fs
    .readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.pyi?$/.test(name))
    .map((name) => path.join(root, name))
    .sort()
    .map((file) => ({ file, text: fs.readFileSync(file, "utf8") }))
    .map((each) => ({ ...each, lines: each.text.split("\n").length - 1 }));
  const sources = files.filter(({ file }) => file.endsWith(".py")).sort((a, b) => a.lines - b.lines);
  const longest = sources.at(-1);
  if (!longest) throw new Error(`There is no Python source in ${names.join(", ")}`);
  const lines = files.reduce((sum, each) => sum + each.lines, 0);
  const withCode = sources.filter(({ text }) => text.split("def ").length > MIN_FUNCTIONS_IN_ORDINARY_FILE);
  const ordinary = withCode[Math.floor(withCode.length / 2)] ?? longest;
  return { root, lines, file: longest.file, text: longest.text, ordinaryFile: ordinary.file };
}

function installedFolder(name: string): string {
  const script = `
import importlib.util, sys
spec = importlib.util.find_spec(sys.argv[1])
print(spec.submodule_search_locations[0] if spec and spec.submodule_search_locations else "")`;
  const folder = runPython(script, [name.replace(/[^\w]/g, "_")]).trim();
  if (!folder) throw new Error(`${name} is neither a folder nor a package that python3 has installed`);
  return folder;
}

export interface Site {
  readonly line: number;
  readonly character: number;
  readonly word: string;
}

const SITES = `
import ast, json, sys
source = open(sys.argv[1], encoding="utf-8").read()
lines = source.split("\\n")
attributes, guards = [], []
for node in ast.walk(ast.parse(source)):
    if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Load) and lines[node.end_lineno - 1].isascii():
        attributes.append({"line": node.end_lineno - 1, "character": node.end_col_offset - len(node.attr), "word": node.attr})
    elif isinstance(node, ast.If) and isinstance(node.test, ast.Compare) and ast.unparse(node.test).endswith(" None"):
        row, start = lines[node.test.lineno - 1], node.test.col_offset
        if row.isascii() and node.test.lineno == node.test.end_lineno:
            guards.append({"line": node.test.lineno - 1, "character": start, "word": row[start:node.test.end_col_offset]})
print(json.dumps({"attributes": attributes, "guards": guards}))
`;

/** The attributes that the edited file reads, and its tests for `None`. */
export function sitesIn({ file }: Corpus): Record<"attributes" | "guards", Site[]> {
  return JSON.parse(runPython(SITES, [file]));
}

export function evenlySpread<Item>(items: readonly Item[], count: number): Item[] {
  const step = Math.max(1, Math.floor(items.length / count));
  return items.filter((_, i) => i % step === 0).slice(0, count);
}

export function replaced(text: string, { line, character, word }: Site, replacement: string): string {
  const lines = text.split("\n");
  const row = lines[line] ?? "";
  return lines.with(line, row.slice(0, character) + replacement + row.slice(character + word.length)).join("\n");
}
