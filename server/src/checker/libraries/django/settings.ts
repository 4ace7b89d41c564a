/** The project's settings modules, and what `django.conf.settings` holds because of them. */
import { blockIn } from "../../../scopes/lookup";
import type { NameSymbol, Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { forEachNode } from "../../../syntax/walk";
import { ANY, instanceOf, repeatedTuple, UNKNOWN } from "../../../types/create";
import type { ClassInfo, Type } from "../../../types/type";
import { mapArms, unionOf, withoutNone } from "../../../types/union";
import { positionalArguments } from "../../declarations/call-syntax";
import { type ClassMember, synthesizedMember } from "../../declarations/class-members";
import { exportedNames, exportedSymbol, hasOpaqueStarImport } from "../../declarations/imports";
import { declaredType, symbolType } from "../../declarations/symbols";
import type { Checker } from "../../engine/checker";
import type { SourceFile } from "../../engine/host";
import { defineQuery, haveSameItems } from "../../engine/queries";
import { loadModule, noteRead, textOf } from "../../engine/reads";
import { BASES, lastNameOf } from "../../project-index/kinds";
import type { Library } from "../library";
import { COMPUTED_SETTING, projectEntries, SETTINGS } from "./index-kinds";

const LAZY_SETTINGS = "django.conf.LazySettings";

/** The expressions that the project gives a setting, or an environment variable, wherever it does. */
export function valuesGiven(checker: Checker, near: Scope, name: string): { value: ast.Expression; scope: Scope }[] {
  return projectEntries(checker, SETTINGS, name, near).flatMap(({ node, scope }) => {
    const value =
      node.kind === "Dict"
        ? node.entries.find(({ key }) => key?.kind === "String" && key.value === name)?.value
        : node.kind !== "Call"
          ? node.value
          : lastNameOf(node.callee) === "setdefault"
            ? positionalArguments(node.args)[1]
            : undefined;
    return value ? [{ value, scope }] : [];
  });
}

function namedFiles(checker: Checker, near: Scope): SourceFile[] {
  return valuesGiven(checker, near, "DJANGO_SETTINGS_MODULE").flatMap(({ value, scope }) =>
    value.kind === "String"
      ? (loadModule(checker, checker.host.resolveImport(checker.fileOf(scope), 0, value.value.split("."))) ?? [])
      : [],
  );
}

/** Those that `DJANGO_SETTINGS_MODULE` is set to, then any other that lists `INSTALLED_APPS`. */
export function settingsFiles(checker: Checker, near: Scope): SourceFile[] {
  const listing = projectEntries(checker, SETTINGS, "INSTALLED_APPS", near)
    .filter(
      ({ node, scope }) => scope.kind !== "function" && (node.kind === "Assign" || node.kind === "AnnotatedAssign"),
    )
    .map(({ scope }) => checker.fileOf(scope));
  const files = [...new Set([...namedFiles(checker, near), ...listing])];
  for (const file of files) noteRead(checker, file);
  return files;
}

const LISTED_NAMES = defineQuery(computeListedNames, (): readonly string[] => [], haveSameItems);

function computeListedNames(_: Checker, file: SourceFile): readonly string[] {
  const names = new Set<string>();
  const addFrom = (node: ast.Node): void => {
    if (node.kind === "String" && /^[a-z_]\w*(\.\w+)*$/.test(node.value)) names.add(node.value);
  };
  // An edit inside a function keeps what was worked out from its file, so nothing may rest on a function's text.
  const addFromBlock = (block: ast.Block): void => {
    for (const statement of block) {
      if (statement.kind === "ClassDef") addFromBlock(statement.body);
      else if (statement.kind !== "FunctionDef") forEachNode(statement, addFrom);
    }
  };
  addFromBlock(blockIn(file.scope));
  return [...names];
}

/**
 * The strings in the settings that could be imported. Apps, middleware and back ends are among them, however the
 * settings go about building their lists.
 */
export function importPathsInSettings(checker: Checker, near: Scope): string[] {
  const given = projectEntries(checker, SETTINGS, "INSTALLED_APPS", near).map(({ scope }) => checker.fileOf(scope));
  const files = new Set([...settingsFiles(checker, near), ...given]);
  return [...new Set([...files].flatMap((file) => checker.ask(LISTED_NAMES, file.scope, file)))];
}

function defaultsFile(checker: Checker, near: Scope): SourceFile | undefined {
  return loadModule(
    checker,
    checker.host.resolveImport(checker.fileOf(near), 0, ["django", "conf", "global_settings"]),
  );
}

/** A reusable app may ship settings for a site's own to import. Only a site can be started, and only it has a key. */
function isOfSite(checker: Checker, near: Scope, files: readonly SourceFile[]): boolean {
  return namedFiles(checker, near).length > 0 || files.some((file) => exportedSymbol(checker, file, "SECRET_KEY"));
}

/** A reusable app has no settings of its own, and some projects compute the names of theirs. */
function areAllKnown(checker: Checker, near: Scope, files: readonly SourceFile[]): boolean {
  const computesNames = (file: SourceFile): boolean =>
    hasOpaqueStarImport(checker, file) ||
    /\b(globals|locals|vars|exec|setattr)\(|\b(split_settings|dynaconf|configurations)\b/.test(
      textOf(checker, file.scope),
    );
  return (
    isOfSite(checker, near, files) &&
    !files.some(computesNames) &&
    projectEntries(checker, SETTINGS, COMPUTED_SETTING, near).length === 0 &&
    // django-appconf puts a prefix before each name in such a class.
    projectEntries(checker, BASES, "AppConf", near).length === 0
  );
}

/** Each deployment has values of its own, so only a value's class is relied on, and `None` stands for "not set here". */
function settingType(checker: Checker, symbol: NameSymbol): Type {
  const type = withoutNone(checker.standard.widen(symbolType(checker, symbol)));
  return (
    declaredType(checker, symbol) ??
    mapArms(type, (arm) => {
      if (arm.kind === "tuple") return repeatedTuple(ANY);
      if (arm.kind === "literal") return instanceOf(arm.cls);
      return arm.kind === "instance"
        ? instanceOf(
            arm.cls,
            arm.args.map(() => ANY),
          )
        : arm;
    })
  );
}

function settingMember(checker: Checker, cls: ClassInfo, name: string, near: Scope): ClassMember | undefined {
  const member = (type: Type, symbol?: NameSymbol): ClassMember =>
    synthesizedMember(cls, name, type, { storage: "instance", isDeclared: false, symbol });
  // The settings object's own methods, such as `is_overridden`, are in lower case.
  if (name !== name.toUpperCase())
    return ["is_overridden", "default_settings", "_explicit_settings"].includes(name) ? member(ANY) : undefined;
  const files = settingsFiles(checker, near);
  const own = files.flatMap((file) => exportedSymbol(checker, file, name) ?? []);
  const defaults = defaultsFile(checker, near);
  const symbols = own.length > 0 ? own : defaults ? [exportedSymbol(checker, defaults, name) ?? []].flat() : [];
  if (symbols.length > 0) {
    const type = unionOf(symbols.map((symbol) => settingType(checker, symbol)));
    // Django's defaults for what a project must choose, such as `MEDIA_ROOT = ""`, say little of what it will choose.
    const isReliable = type.kind !== "never" && type.kind !== "union" && (own.length > 0 || files.length > 0);
    return member(isReliable ? type : UNKNOWN, symbols[0]);
  }
  const isGiven = name === "SETTINGS_MODULE" || projectEntries(checker, SETTINGS, name, near).length > 0;
  return isGiven || !areAllKnown(checker, near, files) ? member(UNKNOWN) : undefined;
}

export const DJANGO_SETTINGS: Library = {
  suppliedMember: (checker, cls, name, from) =>
    cls.fullName === LAZY_SETTINGS ? settingMember(checker, cls, name, from) : undefined,
  suppliedNames(checker, cls, from) {
    if (cls.fullName !== LAZY_SETTINGS) return [];
    return [...settingsFiles(checker, from), defaultsFile(checker, from) ?? []]
      .flat()
      .flatMap((file) => [...exportedNames(checker, file).keys()])
      .filter((name) => name === name.toUpperCase() && !name.startsWith("_"));
  },
};
