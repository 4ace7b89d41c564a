/** The options that mypy lets differ from module to module, and which of their values holds where. */
import { stringsOf } from "../settings-file";
import { textOf } from "./tool";

const FLAGS = [
  ...["ignore_errors", "ignore_missing_imports", "implicit_optional", "strict_optional"],
  ...["check_untyped_defs", "disallow_untyped_defs", "disallow_incomplete_defs", "disallow_any_generics"],
  ...["warn_return_any", "warn_redundant_casts", "warn_unreachable", "warn_unused_ignores"],
] as const;
export type MypyFlag = (typeof FLAGS)[number];

const STRICT_FLAGS: readonly MypyFlag[] = [
  ...(["check_untyped_defs", "disallow_untyped_defs", "disallow_incomplete_defs", "disallow_any_generics"] as const),
  ...(["warn_return_any", "warn_redundant_casts", "warn_unused_ignores"] as const),
];

/** What one section or comment sets. */
export interface OptionSet {
  readonly flags: Partial<Record<MypyFlag, boolean>>;
  /** Error codes that are switched on (true) or off. */
  readonly codes: ReadonlyMap<string, boolean>;
}

export interface MypyOptions {
  readonly global: OptionSet;
  /** In written order. */
  readonly perModule: readonly { readonly pattern: string; readonly options: OptionSet }[];
}

/** A TOML list, or a string with commas or line ends between its items. */
export function listOf(value: unknown): string[] {
  const items = stringsOf(value).flatMap((text) => text.split(/[,\n]/));
  return items.map((item) => item.trim()).filter((item) => item !== "");
}

/** A flag is inverted by `no_` in front, or by swapping `allow` and `disallow`. */
function flagNamed(key: string): { flag: MypyFlag; isInverted: boolean } | undefined {
  const flag = FLAGS.find((each) => [each, `no_${each}`, each.replace(/^dis/, ""), `dis${each}`].includes(key));
  return flag && { flag, isInverted: flag !== key };
}

export function isMypyOption(key: string): boolean {
  return flagNamed(key) !== undefined || ["strict", "disable_error_code", "enable_error_code"].includes(key);
}

function booleanOf(value: unknown): boolean | undefined {
  if (/^(1|yes|true|on)$/i.test(textOf(value))) return true;
  return /^(0|no|false|off)$/i.test(textOf(value)) ? false : undefined;
}

/** What is wrong with an option's value. In an INI file, a comment after a value is part of it. */
export function faultIn(key: string, value: unknown): string | undefined {
  const isBoolean = flagNamed(key) !== undefined || key === "strict";
  if (isBoolean && booleanOf(value) === undefined)
    return `"${key}" must be true or false, not ${JSON.stringify(value)}`;
  const code = key.endsWith("able_error_code") ? listOf(value).find((each) => !/^[a-z-]+$/.test(each)) : undefined;
  return code && `"${key}" has ${JSON.stringify(code)}, which is not an error code`;
}

export function optionsIn(entries: readonly (readonly [string, unknown])[]): OptionSet {
  const valuesOf = (wanted: string) => entries.filter(([key]) => key === wanted).map(([, value]) => value);
  const flags: OptionSet["flags"] = {};
  if (valuesOf("strict").some(booleanOf)) for (const flag of STRICT_FLAGS) flags[flag] = true;
  for (const [key, written] of entries) {
    const [named, value] = [flagNamed(key), booleanOf(written)];
    if (named && value !== undefined) flags[named.flag] = value !== named.isInverted;
  }
  const codesOf = (key: string, isOn: boolean) =>
    valuesOf(key)
      .flatMap(listOf)
      .map((code) => [code, isOn] as const);
  return { flags, codes: new Map([...codesOf("disable_error_code", false), ...codesOf("enable_error_code", true)]) };
}

export function ignoresEverything({ global, perModule }: MypyOptions): boolean {
  return global.flags.ignore_errors === true && perModule.every(({ options }) => options.flags.ignore_errors !== false);
}

/** Later sets win. */
export function combined(sets: readonly OptionSet[]): OptionSet {
  return {
    flags: sets.reduce((before, { flags }) => ({ ...before, ...flags }), {}),
    codes: new Map(sets.flatMap(({ codes }) => [...codes])),
  };
}

/** Weakest first: `a.*` with the longer winning, then `a.*.b` in written order, then the module's own name. */
export function optionsForModule({ global, perModule }: MypyOptions, module: string): OptionSet {
  const matching = perModule.filter(({ pattern }) => matchesModule(pattern, module));
  const exact = matching.filter(({ pattern }) => !pattern.includes("*"));
  const inner = matching.filter(({ pattern }) => pattern.slice(0, -1).includes("*"));
  const trailing = matching
    .filter((section) => !exact.includes(section) && !inner.includes(section))
    .sort((a, b) => a.pattern.length - b.pattern.length);
  return combined([global, ...[...trailing, ...inner, ...exact].map(({ options }) => options)]);
}

/** A star stands for any number of a name's parts, or none. */
function matchesModule(pattern: string, module: string): boolean {
  const parts = module.split(".");
  // How many of the module's parts the pattern so far can have used up.
  let used = [0];
  for (const wanted of pattern.split(".")) {
    const fewest = Math.min(...used);
    if (wanted === "*") used = [...parts.keys(), parts.length].filter((count) => count >= fewest);
    else used = used.filter((count) => parts[count] === wanted).map((count) => count + 1);
  }
  return used.includes(parts.length);
}
