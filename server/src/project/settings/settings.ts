import path from "node:path";
import { STRICT_CODES, type StrictCode } from "../../diagnostics/messages/strict";
import { ALL_PLATFORMS } from "../../scopes/static-conditions";
import { formatVersion, NEWEST_VERSION, OLDEST_VERSION, type PythonVersion } from "../../syntax/version";
import { kindOnDisk } from "../files/file-system";
import { atAnyDepth, isGlob, matchPatterns, type PathTest } from "../files/path-patterns";
import { ALL_CODES, describeUnknown } from "./codes";
import type { MypyOptions } from "./foreign/mypy-options";
import type { PyrightOptions } from "./foreign/pyright-rules";
import type { UnusedKey } from "./foreign/tool";
import { isStringList, isTable, type SettingsFile, stringAt, type Table, valueAt } from "./settings-file";

export type { SettingsProblem } from "./settings-file";

/** The most severe first. */
export const SEVERITIES = ["error", "warning", "information", "ignore"] as const;
export type SeveritySetting = (typeof SEVERITIES)[number];

export function mildest(levels: readonly SeveritySetting[]): SeveritySetting {
  return SEVERITIES.findLast((level) => levels.includes(level)) ?? "error";
}

/** The settings that may differ from file to file. */
export interface FileSettings {
  readonly severity: ReadonlyMap<string, SeveritySetting>;
  readonly extendedNarrowing: boolean;
  readonly reportUnusedIgnores: boolean | undefined;
  /** The strict checks that are turned on or off. In an override, one that is not named stays as it was. */
  readonly strict: Partial<Record<StrictCode, boolean>>;
}

export interface Override extends Partial<FileSettings> {
  readonly appliesTo: PathTest;
}

/** What `strict = true` and `--strict` stand for. */
export const STRICT: Omit<Override, "appliesTo"> = { strict: onlyStrictCodes(STRICT_CODES), reportUnusedIgnores: true };

function onlyStrictCodes(codes: readonly string[]): Override["strict"] {
  return Object.fromEntries(STRICT_CODES.map((code) => [code, codes.includes(code)]));
}

export interface Settings {
  /** Where they were read from. Of several files, the one that counts most. */
  readonly file?: SettingsFile;
  readonly files?: readonly SettingsFile[];
  readonly include?: PathTest;
  /** Where `include` points. One that lies outside the project has to be listed by itself. */
  readonly includedFolders?: readonly string[];
  readonly exclude?: PathTest;
  readonly respectGitignore?: boolean;
  readonly extraPaths?: readonly string[];
  readonly python?: string;
  readonly pythonVersion?: PythonVersion;
  readonly pythonPlatform?: string;
  /** Later ones win. The first holds what is set for the whole project. */
  readonly overrides?: readonly Override[];
  /** When false, mypy's and pyright's settings files are not read. */
  readonly borrowSettings?: boolean;
  /** Names that are taken to be always true, or always false. */
  readonly constants?: ReadonlyMap<string, boolean>;
  /** The first one that holds a file counts. */
  readonly executionEnvironments?: readonly ExecutionEnvironment[];
  readonly mypy?: MypyOptions;
  readonly pyright?: PyrightOptions;
  /** The other tools' keys that have no meaning here. */
  readonly unusedKeys?: readonly UnusedKey[];
}

/** pyright's name for a part of a project that runs with a Python or a search path of its own. */
export interface ExecutionEnvironment extends Pick<Settings, "extraPaths" | "pythonVersion" | "pythonPlatform"> {
  readonly root: string;
}

const DEFAULTS: FileSettings = {
  severity: new Map(),
  extendedNarrowing: true,
  reportUnusedIgnores: undefined,
  strict: {},
};

export function settingsForFile(settings: Settings, file: string): FileSettings {
  return (settings.overrides ?? [])
    .filter((override) => override.appliesTo(file))
    .reduce<FileSettings>(
      (before, override) => ({
        severity: new Map([...before.severity, ...(override.severity ?? [])]),
        extendedNarrowing: override.extendedNarrowing ?? before.extendedNarrowing,
        reportUnusedIgnores: override.reportUnusedIgnores ?? before.reportUnusedIgnores,
        strict: { ...before.strict, ...override.strict },
      }),
      DEFAULTS,
    );
}

/** A string says why the text is not a version that can be checked for. */
export function parseVersion(text: string): PythonVersion | string {
  const minor = /^3\.(\d{1,2})(\.\d+)?$/.exec(text.trim())?.[1];
  const version = 300 + Number(minor);
  if (OLDEST_VERSION <= version && version <= NEWEST_VERSION) return version;
  const range = `${formatVersion(OLDEST_VERSION)} to ${formatVersion(NEWEST_VERSION)}`;
  return `The Python version must be one of ${range}, not ${JSON.stringify(text)}`;
}

/** The oldest version that a specifier such as `>=3.9,<4` or Poetry's `^3.9` allows. */
export function oldestAllowed(specifier: string | undefined): PythonVersion | undefined {
  const alternatives = (specifier ?? "").split("||").map((alternative) => {
    const bounds = alternative.matchAll(/(?:^|,|>=?|===?|~=?|\^)\s*3\.(\d+)/g);
    const excluded = [...alternative.matchAll(/!=\s*3\.(\d+)\.\*/g)].map(([, minor]) => 300 + Number(minor));
    let version = Math.max(...[...bounds].map(([, minor]) => 300 + Number(minor)));
    while (excluded.includes(version)) version++;
    return version;
  });
  const oldest = Math.min(...alternatives);
  return Number.isFinite(oldest) ? oldest : undefined;
}

const PLATFORMS = ["linux", "darwin", "win32", "cygwin", "freebsd", "aix", "android", "ios", "emscripten", "wasi"];
const PLATFORM_ALIASES: ReadonlyMap<string, string> = new Map([
  ["windows", "win32"],
  ["macos", "darwin"],
]);

export function parsePlatform(text: string): string | undefined {
  const name = text.toLowerCase();
  return name === ALL_PLATFORMS || PLATFORMS.includes(name) ? name : PLATFORM_ALIASES.get(name);
}

const FILE_KEYS = ["severity", "strict", "extended-narrowing", "report-unused-ignores"];
const PROJECT_KEYS = [
  ...FILE_KEYS,
  ...["include", "exclude", "respect-gitignore", "extra-paths"],
  ...["python", "python-version", "python-platform", "overrides", "borrow-settings"],
];

/** A table in a settings file, with the keys that lead to it. */
interface Section {
  readonly file: SettingsFile;
  readonly keys: readonly string[];
  readonly table: Table;
}

/** Reads Taipan's own table, found at `keys`. What is wrong is reported to `file` and left at its default. */
export function readSettings(file: SettingsFile, keys: readonly string[]): Settings {
  const table = valueAt(file.content, ...keys);
  if (!isTable(table)) {
    if (table !== undefined) file.report("error", keys, `"${keys.join(".")}" must be a table`);
    return { file };
  }
  const section = { file, keys, table };
  reportUnknownKeys(section, PROJECT_KEYS);
  const include = readExistingPaths(section, "include");
  const exclude = readPaths(section, "exclude");
  const overrides = read(section, "overrides", isTableList, "a list of tables, each headed by double brackets") ?? [];
  return {
    file,
    include: include && matchPatterns(file.folder, include),
    exclude: exclude && matchPatterns(file.folder, exclude.map(atAnyDepth)),
    includedFolders: include?.map((folder) => path.resolve(file.folder, folder)),
    borrowSettings: readBoolean(section, "borrow-settings"),
    respectGitignore: readBoolean(section, "respect-gitignore"),
    extraPaths: readExistingPaths(section, "extra-paths")?.map((folder) => path.resolve(file.folder, folder)),
    python: read(section, "python", isString, "a string"),
    pythonVersion: readVersion(section),
    pythonPlatform: readPlatform(section),
    overrides: [
      { ...readFileSettings(section), appliesTo: () => true },
      ...overrides.map((override) => readOverride({ file, keys: [...keys, "overrides"], table: override })),
    ],
  };
}

function readOverride(section: Section): Override {
  reportUnknownKeys(section, [...FILE_KEYS, "include"]);
  if (section.table.include === undefined) {
    section.file.report("error", section.keys, 'An override needs "include", the paths that it applies to');
  }
  const appliesTo = matchPatterns(section.file.folder, readPaths(section, "include") ?? []);
  return { ...readFileSettings(section), appliesTo };
}

function readFileSettings(section: Section): Omit<Override, "appliesTo"> {
  const table = read(section, "severity", isTable, "a table of codes") ?? {};
  const severities = { file: section.file, keys: [...section.keys, "severity"], table };
  const severity = new Map<string, SeveritySetting>();
  reportUnknownKeys(severities, [...ALL_CODES], "code");
  for (const code of Object.keys(table)) {
    const level = read(severities, code, isSeverity, '"error", "warning", "information" or "ignore"');
    if (level) severity.set(code, level);
  }
  const chosen = readStrict(section);
  // A severity for `type-arg` is about the reports that are always made.
  const rated = STRICT_CODES.filter((code) => code !== "type-arg" && severity.has(code));
  return {
    severity,
    strict: { ...chosen.strict, ...Object.fromEntries(rated.map((code) => [code, severity.get(code) !== "ignore"])) },
    extendedNarrowing: readBoolean(section, "extended-narrowing"),
    reportUnusedIgnores: readBoolean(section, "report-unused-ignores") ?? chosen.reportUnusedIgnores,
  };
}

function readStrict(section: Section): Omit<Override, "appliesTo"> {
  const fits = (value: unknown) => typeof value === "boolean" || isStringList(value);
  const value = read(section, "strict", fits, "true, false or a list of codes");
  if (value === undefined) return {};
  if (typeof value === "boolean") return value ? STRICT : { strict: onlyStrictCodes([]), reportUnusedIgnores: false };
  for (const code of value.filter((written) => !STRICT_CODES.some((known) => known === written))) {
    section.file.report("warning", [...section.keys, "strict"], describeUnknown("strict code", code, STRICT_CODES));
  }
  return { strict: onlyStrictCodes(value) };
}

function readVersion(section: Section): PythonVersion | undefined {
  // Unquoted, 3.10 is the number 3.1.
  const text = read(section, "python-version", isString, 'in quotes, as in "3.12"');
  const version = text === undefined ? undefined : parseVersion(text);
  if (typeof version !== "string") return version;
  section.file.report("error", [...section.keys, "python-version"], version);
  return undefined;
}

function readPlatform(section: Section): string | undefined {
  const text = read(section, "python-platform", isString, "a string");
  const platform = text === undefined ? undefined : parsePlatform(text);
  if (text !== undefined && platform === undefined) {
    section.file.report("error", [...section.keys, "python-platform"], describeUnknown("platform", text, PLATFORMS));
  }
  return platform;
}

function reportUnknownKeys({ file, keys, table }: Section, known: readonly string[], what = "setting"): void {
  for (const key of Object.keys(table).filter((written) => !known.includes(written))) {
    file.report("warning", [...keys, key], explainUnknownKey(what, key, known, table));
  }
}

function explainUnknownKey(what: string, key: string, known: readonly string[], table: Table): string {
  if (key === "tool" && valueAt(table, "tool", "taipan")) {
    return "In taipan.toml the settings stand at the top level, with no [tool.taipan] heading";
  }
  const longer = known.find((name) => name === `python-${key}`);
  if (longer !== undefined && stringAt(table, key)) return `Unknown ${what} "${key}"; did you mean "${longer}"?`;
  return describeUnknown(what, key, known);
}

function read<T>(section: Section, key: string, fits: (value: unknown) => value is T, wanted: string): T | undefined {
  const value = section.table[key];
  if (value === undefined || fits(value)) return value;
  section.file.report("error", [...section.keys, key], `${JSON.stringify(key)} must be ${wanted}`);
  return undefined;
}

const isString = (value: unknown) => typeof value === "string";
const isSeverity = (value: unknown): value is SeveritySetting => SEVERITIES.some((level) => level === value);
const isTableList = (value: unknown): value is Table[] => Array.isArray(value) && value.every(isTable);

function readBoolean(section: Section, key: string): boolean | undefined {
  return read(section, key, (value) => typeof value === "boolean", "true or false");
}

function readPaths(section: Section, key: string): string[] | undefined {
  const paths = read(section, key, isStringList, 'a list of strings, as in ["src"]');
  // It would stand for the whole project.
  if (paths?.includes("")) {
    section.file.report("warning", [...section.keys, key], `"${key}" has an empty path, which is left out`);
  }
  return paths?.filter((written) => written !== "").map((written) => written.replaceAll("\\", "/"));
}

/** A misspelt path would otherwise leave code unchecked, or its imports unresolved, with no word of why. */
function readExistingPaths(section: Section, key: string): string[] | undefined {
  const { file, keys } = section;
  const paths = readPaths(section, key);
  const exists = (written: string) => kindOnDisk(path.resolve(file.folder, written)) !== undefined;
  for (const written of paths ?? []) {
    if (isGlob(written) || exists(written.normalize("NFC")) || exists(written.normalize("NFD"))) continue;
    file.report("warning", [...keys, key], `"${key}" names ${JSON.stringify(written)}, which does not exist`);
  }
  return paths;
}
