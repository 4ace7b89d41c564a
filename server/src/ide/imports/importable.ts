import type { ExportKind } from "../../project/stubs/standard-names";

/** `from module import name as alias`, or `import name as alias`. */
export interface Importable {
  readonly name: string;
  /** Absent for a plain `import`. Never relative. */
  readonly module: string | undefined;
  /** The name that it goes by, as `np` for `numpy`. */
  readonly alias: string | undefined;
  readonly kind: ExportKind;
}

/** `from` is empty for a plain `import`. */
export function importable(name: string, from: string, kind: ExportKind, alias?: string): Importable {
  return { name, module: from || undefined, alias, kind };
}

export function boundName({ name, alias }: Importable): string {
  return alias ?? name;
}

export function importStatementOf({ module, name, alias }: Importable): string {
  return `${module ? `from ${module} ` : ""}import ${name}${alias ? ` as ${alias}` : ""}`;
}
