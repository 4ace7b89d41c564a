/** Each assignment asks about its name's bindings, so for a name that is bound very often the answers are remembered. */
import { MIN_REMEMBERED_BINDINGS } from "../limits";
import type { Binding, NameSymbol } from "./scope";

/** Answers are kept by the function's identity, so it must be a constant that looks at nothing but the binding. */
type BindingTest = (binding: Binding) => boolean;

/** A list of bindings only ever grows. An edit gives the symbol a new one. */
const answers = new WeakMap<Binding[], Map<BindingTest, { among: number; found: Binding[] }>>();

export function findBindings({ bindings }: NameSymbol, test: BindingTest): readonly Binding[] {
  if (bindings.length < MIN_REMEMBERED_BINDINGS) return bindings.filter(test);
  const byTest = answers.get(bindings) ?? new Map<BindingTest, { among: number; found: Binding[] }>();
  const known = byTest.get(test);
  if (known?.among === bindings.length) return known.found;
  const found = bindings.filter(test);
  answers.set(bindings, byTest.set(test, { among: bindings.length, found }));
  return found;
}

export function findBinding(symbol: NameSymbol, test: BindingTest): Binding | undefined {
  return symbol.bindings.length < MIN_REMEMBERED_BINDINGS ? symbol.bindings.find(test) : findBindings(symbol, test)[0];
}
