/** Reads the names of the distributions that a project asks for, from each kind of file that can list them. */
import path from "node:path";
import { type FileSystem, readTextIfAny } from "../files/file-system";
import { isTable, SettingsFile, stringAt, valueAt } from "../settings/settings-file";

export interface Requirement {
  /** As the file spells it. */
  readonly name: string;
  readonly file: string;
}

/** `requirements.txt`, `dev-requirements.in`, `requirements/test.txt` and the like. */
export function isRequirementsFile(file: string): boolean {
  const isNamed = path.basename(file).includes("requirements") || path.basename(path.dirname(file)) === "requirements";
  return isNamed && /\.(txt|in)$/.test(file);
}

/** The name in `name[extra]>=1; marker`, `name @ url` or `url#egg=name`. Options, paths and bare addresses have none. */
export function nameInRequirement(line: string): string | undefined {
  return (/[#&]egg=([\w.-]+)/.exec(line) ?? /^\s*([a-z\d][\w.-]*)\s*(?:$|[[(<>=!~;@#\\]|--)/i.exec(line))?.[1];
}

export function requirementsIn(files: FileSystem, folder: string): Requirement[] {
  const pathsIn = (parent: string) => [...files.list(parent).keys()].sort().map((name) => path.join(parent, name));
  const lists = [...pathsIn(folder), ...pathsIn(path.join(folder, "requirements"))].filter(isRequirementsFile);
  for (const file of lists) files.stamps.noteSetUpFile(file);
  const declared = Object.entries(READERS).flatMap(([name, read]) => {
    const file = path.join(folder, name);
    return files.kindOf(file) === "file" ? requirementsFrom(file, read(file)) : [];
  });
  const seen = new Set<string>();
  return [...declared, ...lists.flatMap((file) => readRequirementsFile(file, seen))];
}

function requirementsFrom(file: string, lines: readonly string[]): Requirement[] {
  return lines.flatMap((line) => nameInRequirement(line) ?? []).map((name) => ({ name, file }));
}

function readRequirementsFile(file: string, seen: Set<string>): Requirement[] {
  if (seen.has(file)) return [];
  seen.add(file);
  return linesOf(readTextIfAny(file)).flatMap((line) => {
    const included = /^\s*(?:-r\s*|--requirement[\s=]+)(\S+)/.exec(line)?.[1];
    if (included !== undefined) return readRequirementsFile(path.resolve(path.dirname(file), included), seen);
    return line.trimStart().startsWith("#") ? [] : requirementsFrom(file, [line]);
  });
}

const linesOf = (text: string | undefined) => text?.split(/\r\n?|\n/) ?? [];
const contentOf = (file: string) => new SettingsFile(file, "warning").content;
const keysOf = (table: unknown) => (isTable(table) ? Object.keys(table) : []);
const valuesOf = (table: unknown) => (isTable(table) ? Object.values(table) : []);
const stringsIn = (values: readonly unknown[]) => values.flat(2).filter((value) => typeof value === "string");

/** Each gives the requirements in its kind of file, as they are written. */
const READERS: Readonly<Record<string, (file: string) => string[]>> = {
  "pyproject.toml": (file) => readPyproject(contentOf(file)),
  "setup.cfg": (file) => {
    const content = contentOf(file);
    const extras = valuesOf(valueAt(content, "options.extras_require"));
    return stringsIn([stringAt(content, "options", "install_requires"), extras]).flatMap(linesOf);
  },
  "setup.py": (file) => readSetupScript(readTextIfAny(file) ?? ""),
  Pipfile: (file) => ["packages", "dev-packages"].flatMap((table) => keysOf(valueAt(contentOf(file), table))),
  "environment.yml": readCondaFile,
  "environment.yaml": readCondaFile,
};

function readPyproject(content: unknown): string[] {
  const tool = valueAt(content, "tool");
  const poetryTables = [
    valueAt(tool, "poetry", "dependencies"),
    valueAt(tool, "poetry", "dev-dependencies"),
    ...valuesOf(valueAt(tool, "poetry", "group")).map((group) => valueAt(group, "dependencies")),
  ];
  const hatchEnvironments = valuesOf(valueAt(tool, "hatch", "envs"));
  return stringsIn([
    valueAt(content, "project", "dependencies"),
    poetryTables.flatMap(keysOf),
    valuesOf(valueAt(content, "project", "optional-dependencies")),
    valuesOf(valueAt(content, "dependency-groups")),
    valueAt(tool, "uv", "dev-dependencies"),
    valuesOf(valueAt(tool, "pdm", "dev-dependencies")),
    hatchEnvironments.flatMap((each) => [valueAt(each, "dependencies"), valueAt(each, "extra-dependencies")]),
    ["dependencies", "pypi-dependencies"].map((table) => keysOf(valueAt(tool, "pixi", table))),
  ]);
}

/** The script is never run, so only a list that is written out is found. */
function readSetupScript(script: string): string[] {
  const list = /\binstall_requires\s*=\s*[[(]((?:"[^"\n]*"|'[^'\n]*'|#.*|[\s,])*)/.exec(script)?.[1] ?? "";
  return [...list.matchAll(/#.*|"([^"]*)"|'([^']*)'/g)].flatMap(([, double, single]) => double ?? single ?? []);
}

function readCondaFile(file: string): string[] {
  const block = /^dependencies:.*\r?\n((?:[ \t#-].*\r?\n?|\r?\n)*)/m.exec(readTextIfAny(file) ?? "")?.[1];
  return linesOf(block).flatMap((line) => /^\s*-\s*["']?(?:[\w-]+::)?([^\s"']+)/.exec(line)?.[1] ?? []);
}
