/** Reads mypy's settings file. */
import path from "node:path";
import { isEnvironmentFolder } from "../../environment/discovery";
import { expandVariables, type Variables } from "../../environment/environment-layout";
import { kindOnDisk } from "../../files/file-system";
import { matchPatterns, type PathTest } from "../../files/path-patterns";
import { relativePosix } from "../../files/paths";
import { parsePlatform, type Settings } from "../settings";
import { isTable, type SettingsFile, stringAt, stringsOf, type Table, valueAt } from "../settings-file";
import { faultIn, isMypyOption, listOf, type MypyOptions, optionsIn } from "./mypy-options";
import { versionOf } from "./tool";

const PROJECT_KEYS = [
  ...["files", "packages", "modules", "exclude", "mypy_path", "python_executable", "python_version", "platform"],
  ...["always_true", "always_false", "overrides"],
];

/** Absent when the file has no section for mypy. */
export function readMypySettings(file: SettingsFile, variables: Variables): Settings | undefined {
  const sections = sectionsIn(file);
  if (sections === undefined) return undefined;
  const { table, perModule } = sections;
  const known = { ...variables, MYPY_CONFIG_FILE_DIR: file.folder };
  const pathOf = (written: string) => path.resolve(file.folder, expandVariables(written.trim(), known));
  const extraPaths = listOf(table.mypy_path)
    .flatMap((text) => text.split(/:(?![\\/])|(?<!^[A-Za-z]):/))
    .map(pathOf);
  const include = [
    ...listOf(table.files).map(pathOf),
    ...namedModules(table, [file.folder, ...extraPaths, pathOf("src")]),
  ];
  const interpreter = stringAt(table, "python_executable");
  const python = interpreter && path.resolve(pathOf(interpreter), "../..");
  const constants = (key: string, value: boolean) => listOf(table[key]).map((name) => [name, value] as const);
  const mypy: MypyOptions = {
    global: optionsIn(Object.entries(table)),
    perModule: perModule.flatMap(({ patterns, options }) =>
      patterns.map((pattern) => ({ pattern, options: optionsIn(Object.entries(options)) })),
    ),
  };
  for (const [key, value] of [table, ...perModule.map(({ options }) => options)].flatMap(Object.entries)) {
    const fault = faultIn(key, value);
    if (fault) file.report("warning", ["mypy", key], fault);
  }
  const keys = [
    ...Object.keys(table).filter((key) => !PROJECT_KEYS.includes(key)),
    ...perModule.flatMap(({ options }) => Object.keys(options).filter((key) => key !== "module")),
  ];
  return {
    file,
    include: include.length > 0 ? matchPatterns(file.folder, include) : undefined,
    exclude: matchExpressions(file, stringsOf(table.exclude)),
    extraPaths,
    python: python && isEnvironmentFolder(python) ? python : undefined,
    pythonVersion: versionOf(file, "python_version", table.python_version),
    pythonPlatform: parsePlatform(stringAt(table, "platform") ?? ""),
    constants: new Map([...constants("always_true", true), ...constants("always_false", false)]),
    mypy,
    unusedKeys: [...new Set(keys)].filter((key) => !isMypyOption(key)).map((key) => ({ file, key })),
  };
}

interface Sections {
  readonly table: Table;
  readonly perModule: readonly { readonly patterns: readonly string[]; readonly options: Table }[];
}

function sectionsIn({ path: location, content }: SettingsFile): Sections | undefined {
  if (location.endsWith(".toml")) {
    const table = valueAt(content, "tool", "mypy");
    if (!isTable(table)) return undefined;
    const overrides = [table.overrides].flat().filter(isTable);
    return { table, perModule: overrides.map((options) => ({ patterns: listOf(options.module), options })) };
  }
  const table = valueAt(content, "mypy");
  const perModule = Object.entries(isTable(content) ? content : {}).flatMap(([name, options]) =>
    name.startsWith("mypy-") && isTable(options) ? [{ patterns: listOf(name.slice("mypy-".length)), options }] : [],
  );
  return isTable(table) || perModule.length > 0 ? { table: isTable(table) ? table : {}, perModule } : undefined;
}

/** The paths of what `packages` and `modules` name. */
function namedModules(table: Table, roots: readonly string[]): string[] {
  const pathsOf = (key: string, endings: readonly string[]) =>
    listOf(table[key]).flatMap((name) =>
      roots.flatMap((root) => endings.map((ending) => path.join(root, ...name.split(".")) + ending)),
    );
  const modules = pathsOf("modules", [".py", ".pyi", "/__init__.py", "/__init__.pyi"]);
  return [...pathsOf("packages", ["", ".py", ".pyi"]), ...modules].filter(kindOnDisk);
}

/** Python's spellings that JavaScript lacks, or reads otherwise. */
const TRANSLATIONS: Readonly<Record<string, string>> = { "\\A": "^", "\\Z": "$", "\\z": "$", "(?P<": "(?<" };

/** mypy excludes by regular expression, searched for in relative paths; a folder's ends in a slash. */
function matchExpressions(file: SettingsFile, sources: readonly string[]): PathTest {
  const expressions = sources.flatMap((source) => {
    const [prefix = "", flags = ""] = /^\s*\(\?([a-z]+)\)/.exec(source) ?? [];
    const body = source.slice(prefix.length).normalize();
    const compact = flags.includes("x") ? body.replace(/(\\.|\[[^\]]*\])|#.*|\s/g, "$1") : body;
    try {
      const translated = compact.replace(/\\.|\(\?P</g, (piece) => TRANSLATIONS[piece] ?? piece);
      return [new RegExp(translated, flags.includes("i") ? "i" : "")];
    } catch {
      file.report("warning", ["mypy", "exclude"], `Taipan cannot use the expression ${JSON.stringify(source)}`);
      return [];
    }
  });
  return (target) => {
    const relative = relativePosix(file.folder, target).normalize() + (/\.(pyi?|ipynb)$/.test(target) ? "" : "/");
    return expressions.some((expression) => expression.test(relative));
  };
}
