/** An inherited method's parameters and return type, as text for the file that overrides it. */
import type * as ast from "../../syntax/tree";
import type { FunctionType, Type } from "../../types/type";
import { quotedIfNeeded, typeText } from "../editing/annotation-text";
import type { Writer } from "../editing/name-text";
import { declaredReturnType, hasReceiver } from "../semantics/functions";

/** The methods that Python calls, most of which `object` does not have. */
export const SPECIAL_METHODS: ReadonlyMap<string, string> = new Map([
  ...group("(self) -> None", "init"),
  ...group("(self) -> str", "repr str"),
  ...group("(self) -> int", "len hash int index"),
  ...group("(self) -> bool", "bool"),
  ...group("(self) -> float", "float"),
  ...group("(self) -> bytes", "bytes"),
  ...group("(self) -> None", "post_init del"),
  ...group("(self)", "call iter next reversed enter aenter aiter anext await neg pos abs invert copy fspath"),
  ...group("(self, other: object) -> bool", "eq ne"),
  ...group("(self, other) -> bool", "lt le gt ge"),
  ...group(
    "(self, other)",
    "add sub mul matmul truediv floordiv mod pow and or xor lshift rshift radd rsub rmul iadd isub",
  ),
  ...group("(self, item) -> bool", "contains"),
  ...group("(self, key)", "getitem missing"),
  ...group("(self, key, value) -> None", "setitem"),
  ...group("(self, key) -> None", "delitem"),
  ...group("(self, name: str)", "getattr"),
  ...group("(self, instance, owner=None)", "get"),
  ...group("(self, instance, value) -> None", "set"),
  ...group("(self, owner: type, name: str) -> None", "set_name"),
  ...group("(self, exc_type, exc_value, traceback) -> None", "exit aexit"),
]);

function group(header: string, names: string): [string, string][] {
  return names.split(" ").map((name) => [`__${name}__`, header]);
}

export interface OverrideHeader {
  /** From the opening parenthesis up to the colon. */
  readonly text: string;
  /** The arguments that pass every parameter on. */
  readonly args: string;
}

/** `applied` is `declared` with the subclass's type arguments filled in. */
export function overrideHeader(writer: Writer, declared: FunctionType, applied: FunctionType): OverrideHeader {
  const { definition } = declared;
  if (!definition) return { text: "(self)", args: "" };
  const { node, scope } = definition.binding;
  const home = writer.analysis.checker.fileOf(scope);
  const isSameFile = home === writer.analysis.file;
  const skipped = hasReceiver(definition) ? 1 : 0;
  const passed = definition.name === "__new__" ? 0 : skipped;
  const isPortable = (value: ast.Expression | undefined): boolean => !value || isSameFile || isPlainValue(value);
  // No one signature stands for overloads, and a default that cannot be spelled here must be left to the base.
  if (definition.isOverload || !node.parameters.every(({ defaultValue }) => isPortable(defaultValue))) {
    const receiver = node.parameters.slice(0, skipped).map(({ name }) => name.text);
    const rest = ["*args", "**kwargs"];
    return { text: `(${[...receiver, ...rest].join(", ")})`, args: [...receiver.slice(passed), ...rest].join(", ") };
  }

  const annotation = (
    written: ast.Expression | undefined,
    before: Type | undefined,
    after: Type | undefined,
  ): string | undefined => {
    if (!written) return undefined;
    if (isSameFile && before === after && !node.hasTypeComments) return home.source.slice(written);
    const attempt = {
      ...writer,
      imports: [...writer.imports],
      typeOnlyImports: [...writer.typeOnlyImports],
      hasUnboundName: false,
    };
    const text = after && typeText(attempt, after);
    if (text === undefined) return undefined;
    writer.imports.splice(0, Infinity, ...attempt.imports);
    writer.typeOnlyImports.splice(0, Infinity, ...attempt.typeOnlyImports);
    return quotedIfNeeded(attempt, text);
  };
  const texts = node.parameters.flatMap((parameter, i) => {
    const { mode, name, defaultValue } = parameter;
    const [before, after] = [declared, applied].map(
      ({ parameters }) => parameters.find((each) => each.node === parameter && !each.isUnpacked)?.type,
    );
    const type = i < skipped ? undefined : annotation(parameter.annotation, before, after);
    const value = defaultValue ? (type ? " = " : "=") + home.source.slice(defaultValue) : "";
    const [previous, next] = [node.parameters[i - 1]?.mode, node.parameters[i + 1]?.mode];
    return [
      ...(mode === "keywordOnly" && previous !== "keywordOnly" && previous !== "variadic" ? ["*"] : []),
      `${starsOf(parameter)}${name.text}${type ? `: ${type}` : ""}${value}`,
      ...(mode === "positionalOnly" && next !== "positionalOnly" && i >= skipped ? ["/"] : []),
    ];
  });
  const returns = annotation(node.returns, declaredReturnType(declared), declaredReturnType(applied));
  const typeParameters = node.typeParameters.map((each) =>
    isSameFile ? home.source.slice(each) : each.star + each.name.text,
  );
  const args = node.parameters
    .slice(passed)
    .map((each) => (each.mode === "keywordOnly" ? `${each.name.text}=` : starsOf(each)) + each.name.text);
  return {
    text: `${typeParameters.length > 0 ? `[${typeParameters.join(", ")}]` : ""}(${texts.join(", ")})${returns ? ` -> ${returns}` : ""}`,
    args: args.join(", "),
  };
}

function starsOf({ mode }: ast.Parameter): string {
  return mode === "variadic" ? "*" : mode === "keywords" ? "**" : "";
}

function isPlainValue(node: ast.Expression): boolean {
  if (node.kind === "Unary") return isPlainValue(node.operand);
  if (node.kind === "Tuple") return node.elements.every(isPlainValue);
  return node.kind === "Number" || node.kind === "String" || (node.kind === "Constant" && node.value !== "...");
}
