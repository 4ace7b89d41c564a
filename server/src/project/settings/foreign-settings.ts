// Paths, excludes and versions from pyright's and mypy's settings. Nothing wrong there is worse than a warning.
import path from "node:path";
import type { PythonVersion } from "../../syntax/version";
import { kindOnDisk } from "../files/file-system";
import { matchPatterns, type PathTest } from "../files/path-patterns";
import { relativePosix } from "../files/paths";
import { parsePlatform, parseVersion, type Settings } from "./settings";
import { isTable, type SettingsFile, stringAt, type Table, valueAt } from "./settings-file";

function stringsOf(value: unknown): string[] {
  return [value].flat().filter((item): item is string => typeof item === "string" && item !== "");
}

function versionOf(file: SettingsFile, table: Table, key: string): PythonVersion | undefined {
  // Unquoted, 3.10 is the number 3.1.
  const written = table[key] === 3.1 ? "3.10" : table[key];
  const version = written === undefined ? undefined : parseVersion(String(written));
  if (typeof version !== "string") return version;
  file.report("warning", [key], version);
  return undefined;
}

/** A file's own keys win over those of the file that it `extends`, whose paths are relative to itself. */
export function readPyrightSettings(
  file: SettingsFile,
  table: Table,
  open: (target: string) => SettingsFile | undefined,
  extending: readonly SettingsFile[] = [],
): Settings {
  const own = readOwnPyrightSettings(file, table);
  const written = stringAt(table, "extends");
  if (written === undefined) return own;
  const base = open(path.resolve(file.folder, written));
  if (base === undefined || base === file || extending.includes(base)) {
    const cause = base ? "leads back to this file" : "does not exist";
    file.report("warning", ["extends"], `"extends" names ${JSON.stringify(written)}, which ${cause}`);
    return own;
  }
  const baseTable = valueAt(base.content, "tool", "pyright") ?? base.content;
  if (!isTable(baseTable)) return own;
  const inherited = readPyrightSettings(base, baseTable, open, [...extending, file]);
  return { ...inherited, ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)) };
}

function readOwnPyrightSettings(file: SettingsFile, table: Table): Settings {
  const include = stringsOf(table.include);
  const environments: unknown[] = [table.executionEnvironments].flat();
  const extraPaths = [
    table.stubPath,
    table.extraPaths,
    ...environments.map((environment) => valueAt(environment, "extraPaths")),
  ].flatMap(stringsOf);
  const venv = stringAt(table, "venv");
  const python = venv && path.resolve(file.folder, stringAt(table, "venvPath") ?? ".", venv);
  return {
    file,
    include: include.length > 0 ? matchPatterns(file.folder, include) : undefined,
    exclude:
      (table.exclude ?? table.ignore)
        ? matchPatterns(file.folder, [table.exclude, table.ignore].flatMap(stringsOf))
        : undefined,
    extraPaths: extraPaths.length > 0 ? extraPaths.map((folder) => path.resolve(file.folder, folder)) : undefined,
    python: python && kindOnDisk(path.join(python, "pyvenv.cfg")) ? python : undefined,
    pythonVersion: versionOf(file, table, "pythonVersion"),
    pythonPlatform: parsePlatform(stringAt(table, "pythonPlatform") ?? ""),
  };
}

export function readMypySettings(file: SettingsFile, table: Table): Settings {
  const paths = (value: unknown, separator: RegExp) =>
    stringsOf(value)
      .flatMap((text) => text.split(separator))
      .map((text) => text.trim().replace(/\$\{?MYPY_CONFIG_FILE_DIR\}?/, "."))
      .filter((text) => text !== "");
  const include = paths(table.files, /[,\n]/);
  return {
    file,
    include: include.length > 0 ? matchPatterns(file.folder, include) : undefined,
    exclude: matchExpressions(file, stringsOf(table.exclude)),
    extraPaths: paths(table.mypy_path, /[,\n]|:(?!\\)/).map((folder) => path.resolve(file.folder, folder)),
    pythonVersion: versionOf(file, table, "python_version"),
    pythonPlatform: parsePlatform(stringAt(table, "platform") ?? ""),
  };
}

/** mypy excludes by regular expression, searched for in relative paths; a folder's ends in a slash. */
function matchExpressions(file: SettingsFile, sources: readonly string[]): PathTest {
  const expressions = sources.flatMap((source) => {
    const isVerbose = /^\s*\(\?x\)/.test(source);
    const compact = isVerbose ? source.replace(/(\\.|\[[^\]]*\])|\(\?x\)|#.*|\s/g, "$1") : source;
    try {
      return [new RegExp(compact.normalize().replaceAll("(?P<", "(?<"))];
    } catch {
      file.report("warning", ["mypy", "exclude"], `Taipan cannot use the expression ${JSON.stringify(source)}`);
      return [];
    }
  });
  return (target) => {
    const relative = relativePosix(file.folder, target).normalize() + (/\.pyi?$/.test(target) ? "" : "/");
    return expressions.some((expression) => expression.test(relative));
  };
}
