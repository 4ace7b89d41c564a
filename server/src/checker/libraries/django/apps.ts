/** Django's registry of apps: each one's label, and the model that `"label.Model"` names. */
import { blockIn } from "../../../scopes/lookup";
import type { Scope } from "../../../scopes/scope";
import type { ClassInfo } from "../../../types/type";
import { classInfoOf } from "../../declarations/classes";
import { exportedNames } from "../../declarations/imports";
import { meaningOfSymbol } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import type { SourceFile } from "../../engine/host";
import { defineQuery } from "../../engine/queries";
import { loadModule, noteRead } from "../../engine/reads";
import { isAbstract, isModel, metaOption } from "./classes";
import { MODELS, projectEntries } from "./index-kinds";
import { importPathsInSettings } from "./settings";

const LABEL = defineQuery(computeLabel, () => "");

export function appLabelOf(checker: Checker, cls: ClassInfo): string {
  const given = metaOption(blockIn(cls.bodyScope), "app_label");
  const file = checker.fileOf(cls.outerScope);
  return given?.kind === "String" ? given.value : checker.ask(LABEL, file.scope, file);
}

/** An app is the package that holds `models`. Its label is its last name, unless its `apps.py` gives another. */
function computeLabel(checker: Checker, file: SourceFile): string {
  const parts = file.moduleName.split(".");
  const end = parts.includes("models") ? parts.lastIndexOf("models") : parts.length - Number(!file.isPackage);
  const level = parts.length - end + Number(file.isPackage);
  const apps = level > 0 ? loadModule(checker, checker.host.resolveImport(file, level, ["apps"])) : undefined;
  for (const { bindings } of apps?.scope.symbols.values() ?? []) {
    const [binding] = bindings;
    const config = binding?.kind === "class" ? classInfoOf(checker, binding.scope, binding.node) : undefined;
    const label = config?.bodyScope?.symbols.get("label")?.bindings[0];
    if (label?.kind === "variable" && label.value?.kind === "String") return label.value.value;
  }
  return parts[end - 1] ?? "";
}

const MODELS_IN = defineQuery(
  (checker, file: SourceFile): readonly ClassInfo[] =>
    [...exportedNames(checker, file).values()].flatMap((symbol) => {
      const meaning = meaningOfSymbol(checker, symbol);
      return meaning.kind === "class" && isModel(checker, meaning.cls) ? [meaning.cls] : [];
    }),
  () => [],
);

/** Those that the file declares or imports. */
export function modelsIn(checker: Checker, file: SourceFile): readonly ClassInfo[] {
  noteRead(checker, file);
  return checker.ask(MODELS_IN, file.scope, file);
}

function modelsFile(checker: Checker, near: Scope, app: string): SourceFile | undefined {
  // An app may be listed by its configuration class: `shop.apps.ShopConfig`.
  const parts = app.replace(/(\.apps?|\.config)?\.[A-Z]\w*$/, "").split(".");
  return loadModule(checker, checker.host.resolveImport(checker.fileOf(near), 0, [...parts, "models"]));
}

const INSTALLED_FILES = defineQuery(computeInstalledFiles, () => []);

/** Nearly every project has Django's users and admin. */
function computeInstalledFiles(checker: Checker, { scope }: SourceFile): readonly SourceFile[] {
  const apps = ["django.contrib.auth", "django.contrib.admin", ...importPathsInSettings(checker, scope)];
  const files = new Set(apps.flatMap((app) => modelsFile(checker, scope, app) ?? []));
  return [...files].filter(({ origin }) => origin === "library");
}

/** The models of the installed libraries that the settings list. */
export function installedModels(checker: Checker, near: Scope): ClassInfo[] {
  const from = checker.fileOf(near);
  noteRead(checker, from);
  return [...new Set(checker.ask(INSTALLED_FILES, from.scope, from).flatMap((file) => modelsIn(checker, file)))];
}

/** The project's classes of this name, in any case, that are models. */
export function projectModels(checker: Checker, near: Scope, key: string): ClassInfo[] {
  return projectEntries(checker, MODELS, key, near)
    .map(({ node, scope }) => classInfoOf(checker, scope, node))
    .filter((cls) => isModel(checker, cls));
}

/** As `apps.get_model` finds it: the model's name may be in any case. */
export function modelNamed(checker: Checker, near: Scope, label: string, name: string): ClassInfo | undefined {
  const key = name.toLowerCase();
  const isMeant = (cls: ClassInfo): boolean =>
    cls.name.toLowerCase() === key && !isAbstract(cls) && appLabelOf(checker, cls) === label;
  const inApp = (app: string): ClassInfo | undefined => {
    const file = modelsFile(checker, near, app);
    return file && modelsIn(checker, file).find(isMeant);
  };
  return (
    projectModels(checker, near, key).find(isMeant) ??
    inApp(label) ??
    inApp(`django.contrib.${label}`) ??
    installedModels(checker, near).find(isMeant)
  );
}

/** For `"label.Model"`. */
export function modelAtPath(checker: Checker, near: Scope, path: string): ClassInfo | undefined {
  const [label, name, rest] = path.split(".");
  return label && name && rest === undefined ? modelNamed(checker, near, label, name) : undefined;
}
