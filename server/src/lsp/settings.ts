import type { InlayHintOptions } from "../ide/navigation/inlay-hints";
import { isStringList } from "../project/settings/settings-file";

/** The editor's `taipan` section. package.json describes each setting. */
export interface EditorSettings {
  readonly python: string | undefined;
  /** From the Python extension. The client adds it, and the next; the user does not write them. */
  readonly fallbackPython: string | undefined;
  readonly extraPaths: readonly string[];
  readonly pythonVersion: string | undefined;
  readonly diagnosticMode: "openFiles" | "workspace";
  readonly insertGuards: boolean;
  readonly inlayHints: InlayHintOptions;
}

/** A value that cannot be used gets a complaint, and its default. */
export function readSettings(section: unknown, complain: (message: string) => void = () => {}): EditorSettings {
  function read<T>(name: string, expected: string, accepts: (value: unknown) => value is T): T | undefined {
    const value = name.split(".").reduce((parent, key) => (parent as Record<string, unknown> | null)?.[key], section);
    if (value === undefined || value === null || value === "") return undefined;
    if (accepts(value)) return value;
    complain(`The setting taipan.${name} must be ${expected}, not ${JSON.stringify(value)}.`);
    return undefined;
  }
  const text = (name: string) => read(name, "a string", (value) => typeof value === "string");
  const flag = (name: string) => read(name, "true or false", (value) => typeof value === "boolean");
  const isMode = (value: unknown) => value === "openFiles" || value === "workspace";
  return {
    python: text("python"),
    fallbackPython: text("fallbackPython"),
    extraPaths: read("extraPaths", "a list of strings", isStringList) ?? [],
    pythonVersion: text("pythonVersion"),
    diagnosticMode: read("diagnosticMode", '"openFiles" or "workspace"', isMode) ?? "openFiles",
    insertGuards: flag("completions.insertGuards") ?? true,
    inlayHints: {
      variableTypes: flag("inlayHints.variableTypes") ?? true,
      returnTypes: flag("inlayHints.returnTypes") ?? true,
      parameterNames: flag("inlayHints.parameterNames") ?? false,
      narrowedTypes: flag("inlayHints.narrowedTypes") ?? false,
    },
  };
}
