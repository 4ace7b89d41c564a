/** A table of names that notes each look-up, misses included, so that an edit to one name reaches only its readers. */
import { type NameSymbol, type SymbolTable, WHOLE } from "../../scopes/scope";
import { Basis, type Recorder } from "./basis";

export class WatchedTable extends Map<string, NameSymbol> {
  private readonly bases = new Map<string, Basis>();

  constructor(private readonly recorder: Recorder) {
    super();
  }

  override get(name: string): NameSymbol | undefined {
    this.note(name);
    return super.get(name);
  }

  override has(name: string): boolean {
    this.note(name);
    return super.has(name);
  }

  override keys(): MapIterator<string> {
    this.note(WHOLE);
    return super.keys();
  }

  override values(): MapIterator<NameSymbol> {
    this.note(WHOLE);
    return super.values();
  }

  override entries(): MapIterator<[string, NameSymbol]> {
    this.note(WHOLE);
    return super.entries();
  }

  override [Symbol.iterator](): MapIterator<[string, NameSymbol]> {
    return this.entries();
  }

  /** Gives what the readers of the name rest on. Later readers rest on something new. */
  takeBasis(name: string): Basis | undefined {
    const basis = this.bases.get(name);
    this.bases.delete(name);
    return basis;
  }

  private note(name: string): void {
    let basis = this.bases.get(name);
    if (!basis) this.bases.set(name, (basis = new Basis([]).editable()));
    this.recorder.note(basis);
  }
}

export function takeBases(table: SymbolTable, names: readonly string[]): Basis[] {
  return table instanceof WatchedTable ? names.flatMap((name) => table.takeBasis(name) ?? []) : [];
}
