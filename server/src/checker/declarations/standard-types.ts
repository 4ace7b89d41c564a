import type { NameSymbol } from "../../scopes/scope";
import { freshLiteral, instanceOf, NO_TYPES, nominalInstance, UNKNOWN } from "../../types/create";
import type { ClassInfo, InstanceType, LiteralType, Type } from "../../types/type";
import { widen } from "../../types/widen";
import type { Checker } from "../engine/checker";
import type { SourceFile } from "../engine/host";
import { loadModule } from "../engine/reads";
import { classInfoOf } from "./classes";
import { exportedSymbol, importTarget } from "./imports";

/** The classes of typeshed that the language itself refers to, found on first use. */
export class StandardTypes {
  /** Those that have been looked up. */
  readonly builtinSymbols = new Map<string, NameSymbol>();
  private readonly classes = new Map<string, ClassInfo | undefined>();
  private readonly instances = new Map<string, InstanceType>();

  private builtinsFile: SourceFile | undefined;
  private objectType: InstanceType | undefined;
  private strType: InstanceType | undefined;
  private intType: InstanceType | undefined;
  private boolType: InstanceType | undefined;

  constructor(private readonly checker: Checker) {}

  get builtins(): SourceFile | undefined {
    return (this.builtinsFile ??= loadModule(this.checker, this.checker.host.standardModule("builtins")));
  }

  /** By full name, as in `int` or `typing.Iterable`. A class may be missing from the target version. */
  find(fullName: string): ClassInfo | undefined {
    let cls = this.classes.get(fullName);
    if (!cls && !this.classes.has(fullName)) this.classes.set(fullName, (cls = this.load(fullName)));
    return cls;
  }

  /** For a class that every version has. */
  get(fullName: string): ClassInfo {
    const cls = this.find(fullName);
    if (!cls) throw new Error(`The standard library's stubs have no class ${fullName}`);
    return cls;
  }

  instance(fullName: string, args: readonly Type[] = NO_TYPES): Type {
    const cls = this.find(fullName);
    return cls ? instanceOf(cls, args) : UNKNOWN;
  }

  /** For a class with no type parameters that every version has. */
  plain(fullName: string): InstanceType {
    let instance = this.instances.get(fullName);
    if (!instance) this.instances.set(fullName, (instance = nominalInstance(this.get(fullName))));
    return instance;
  }

  get object(): InstanceType {
    return (this.objectType ??= this.plain("object"));
  }

  get str(): InstanceType {
    return (this.strType ??= this.plain("str"));
  }

  get int(): InstanceType {
    return (this.intType ??= this.plain("int"));
  }

  get bool(): InstanceType {
    return (this.boolType ??= this.plain("bool"));
  }

  /** The stand-in for `types.NoneType`, which typeshed lacks before 3.10. */
  get noneClass(): InstanceType {
    const cls = this.find("types.NoneType");
    return cls ? nominalInstance(cls) : this.object;
  }

  literal(value: string | number | bigint | boolean): LiteralType {
    const { cls } = typeof value === "string" ? this.str : typeof value === "boolean" ? this.bool : this.int;
    return freshLiteral(cls, value);
  }

  widen(type: Type): Type {
    return widen(type, this.str);
  }

  private load(fullName: string): ClassInfo | undefined {
    const dot = fullName.lastIndexOf(".");
    const file = loadModule(
      this.checker,
      this.checker.host.standardModule(dot < 0 ? "builtins" : fullName.slice(0, dot)),
    );
    let symbol = file && exportedSymbol(this.checker, file, fullName.slice(dot + 1));
    for (let binding = symbol?.bindings.at(-1); binding; binding = symbol?.bindings.at(-1)) {
      if (binding.kind === "class") return classInfoOf(this.checker, binding.scope, binding.node);
      const target = binding.kind === "importFrom" ? importTarget(this.checker, binding) : undefined;
      symbol = target?.kind === "symbol" ? target.symbol : undefined;
    }
    return undefined;
  }
}
