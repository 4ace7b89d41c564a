/** What a file defines, imports and mentions, read from its text alone: parsing every file would cost too much. */
import type { ExportKind } from "./stubs/standard-names";

export interface SkimmedImport {
  /** Empty for `import name`. */
  readonly from: string;
  readonly name: string;
  readonly alias: string | undefined;
}

export interface SkimmedFile {
  readonly path: string;
  readonly definitions: ReadonlyMap<string, ExportKind>;
  /** Relative ones keep their dots. */
  readonly imports: readonly SkimmedImport[];
}

/** Long strings are matched too, so that the code examples inside them are passed over. */
const TOP_LEVEL =
  /"""[^]*?"""|'''[^]*?'''|^(?:(class|type|def|async def) +([^\s(:[=]+)|([^\s(:[=.,#@"']+) *(?::[ \t]*\w|=(?!=))|(?:from +([\w.]+) +)?import +(\([^)]*\)|.*))/gm;

export function skim(file: string, text: string): SkimmedFile {
  const definitions = new Map<string, ExportKind>();
  const imports: SkimmedImport[] = [];
  for (const [, keyword, defined, assigned, from = "", imported] of text.matchAll(TOP_LEVEL)) {
    if (defined) definitions.set(defined, keyword?.endsWith("def") ? "function" : "class");
    else if (assigned && !/^(else|try|except|finally)$/.test(assigned)) definitions.set(assigned, "variable");
    for (const item of imported?.replace(/#.*|[()]/g, "").split(",") ?? []) {
      const [, name, alias] = /^\s*([\w.]+)(?:\s+as\s+(\w+))?\s*$/.exec(item) ?? [];
      if (name) imports.push({ from, name, alias });
    }
  }
  return { path: file, definitions, imports };
}

/** The members that a text mentions, each with the last word of its receiver: `pen.size`. */
export function mentionsIn(text: string): Set<string> {
  return new Set(
    [...text.matchAll(/\b(\w+\.)(?=([A-Za-z_]\w*))/g)].map(([, receiver, member]) => `${receiver}${member}`),
  );
}

/** The names that a package's `__init__` imports from its own submodules. */
export function passedOnNames({ path, imports }: SkimmedFile, module: string): [string, ExportKind][] {
  if (!/__init__\.pyi?$/.test(path)) return [];
  return imports
    .filter(({ from }) => from.startsWith(".") || from.startsWith(`${module}.`))
    .map(({ name, alias = name }) => [alias, kindBySpelling(name)]);
}

/** The strings in `__all__`. They are complete if it is one display of nothing else, and is never added to. */
export function listedExports(text: string): { names: Map<string, ExportKind>; isComplete: boolean } {
  const displays = [...text.matchAll(/^__all__\b[^=\n]*=\s*[[(]([^\])]*)[\])](.*)/gm)];
  const items = displays.map(([, inside = "", after = ""]) => `${inside}\n${after}`.replace(/#.*/g, "")).join();
  const names = [...items.matchAll(/["'](\w+)["']/g)].map(([, name = ""]) => name);
  const isPlain = /^[\s,]*$/.test(items.replace(/["']\w+["']/g, ""));
  const isComplete = displays.length === 1 && isPlain && !/\b__all__(\.| *\+=)/.test(text);
  return { names: new Map(names.map((name) => [name, kindBySpelling(name)])), isComplete };
}

export function kindBySpelling(name: string): ExportKind {
  return /^[^a-z]+$/.test(name) ? "variable" : /^[A-Z]/.test(name) ? "class" : "function";
}
