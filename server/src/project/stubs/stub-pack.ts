import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { inflateRawSync } from "node:zlib";
import type { PythonVersion } from "../../syntax/version";
import { cacheFolder } from "../files/cache-folder";
import { isWithin, normalizePath } from "../files/paths";

// The pack is a JSON header padded to a fixed size, then deflated blocks that are read only when they are needed.
const HEADER_SIZE = 256;

type Block = readonly [offset: number, length: number];
type StubEntry = [offset: number, length: number, docstringsOffset?: number, docstringsLength?: number];
interface StubFolder {
  readonly [name: string]: StubFolder | StubEntry;
}
interface Header {
  readonly id: string;
  readonly stdlib: Block;
  readonly stubs: Block;
  readonly lifetimes: Block;
}

export interface ModuleLifetime {
  readonly first: PythonVersion;
  /** Absent while the module is still there. */
  readonly last?: PythonVersion;
}

/** A docstring's literal, quotes included, and the offset in the stripped text where its line began. */
export type StrippedDocstring = readonly [offset: number, literal: string];

/** Typeshed, seen as a folder in the user's cache. A stub is really written there only when an editor is to open it. */
export class StubPack {
  readonly root: string;
  readonly standardLibrary: string;
  readonly thirdParty: string;
  private readonly descriptor: number;
  private readonly header: Header;
  private readonly trees = new Map<string, StubFolder>();
  private lifetimes: ReadonlyMap<string, ModuleLifetime> | undefined;

  constructor(packPath: string) {
    this.descriptor = fs.openSync(packPath, "r");
    this.header = JSON.parse(this.readBytes(0, HEADER_SIZE).toString()) as Header;
    this.root = normalizePath(path.join(cacheFolder(), `typeshed-${this.header.id}`));
    this.standardLibrary = path.join(this.root, "stdlib");
    this.thirdParty = path.join(this.root, "stubs");
  }

  holds(target: string): boolean {
    return isWithin(target, this.root);
  }

  list(folder: string): Map<string, "file" | "directory"> {
    const entry = this.entryAt(folder);
    const children = entry === undefined || Array.isArray(entry) ? [] : Object.entries(entry);
    return new Map(children.map(([name, child]) => [name, Array.isArray(child) ? "file" : "directory"]));
  }

  /** The stub without its docstrings. */
  text(stub: string): string | undefined {
    const entry = this.entryAt(stub);
    return Array.isArray(entry) ? this.readBlock([entry[0], entry[1]]) : undefined;
  }

  docstrings(stub: string): readonly StrippedDocstring[] {
    const entry = this.entryAt(stub);
    if (!Array.isArray(entry) || entry[2] === undefined || entry[3] === undefined) return [];
    return JSON.parse(this.readBlock([entry[2], entry[3]])) as StrippedDocstring[];
  }

  /** From typeshed's VERSIONS, where a submodule that is not listed lives as long as its parent. */
  lifetimeOf(module: string): ModuleLifetime | undefined {
    this.lifetimes ??= new Map(JSON.parse(this.readBlock(this.header.lifetimes)) as [string, ModuleLifetime][]);
    const dot = module.lastIndexOf(".");
    return this.lifetimes.get(module) ?? (dot < 0 ? undefined : this.lifetimeOf(module.slice(0, dot)));
  }

  /** Writes a stub out and says where: at its own path, unless the cache folder cannot be written. */
  extract(stub: string): string {
    const text = this.text(stub);
    if (text === undefined) return stub;
    try {
      if (fs.existsSync(stub) && fs.readFileSync(stub, "utf8") === text) return stub;
      fs.mkdirSync(path.dirname(stub), { recursive: true });
      fs.rmSync(stub, { force: true });
      fs.writeFileSync(stub, text, { mode: 0o444 });
      return stub;
    } catch {
      const copy = path.join(fs.mkdtempSync(path.join(os.tmpdir(), "taipan-")), path.basename(stub));
      fs.writeFileSync(copy, text);
      return copy;
    }
  }

  private entryAt(target: string): StubFolder | StubEntry | undefined {
    const [section, ...names] = target.slice(this.root.length + 1).split(path.sep);
    if (!this.holds(target) || (section !== "stdlib" && section !== "stubs")) return undefined;
    const tree = this.trees.get(section) ?? (JSON.parse(this.readBlock(this.header[section])) as StubFolder);
    this.trees.set(section, tree);
    let entry: StubFolder | StubEntry | undefined = tree;
    for (const name of names) {
      if (entry === undefined || Array.isArray(entry) || !Object.hasOwn(entry, name)) return undefined;
      entry = entry[name];
    }
    return entry;
  }

  private readBlock([offset, length]: Block): string {
    return inflateRawSync(this.readBytes(HEADER_SIZE + offset, length)).toString();
  }

  private readBytes(offset: number, length: number): Buffer {
    const bytes = Buffer.alloc(length);
    fs.readSync(this.descriptor, bytes, 0, length, offset);
    return bytes;
  }
}

let bundled: StubPack | undefined;

export function bundledStubs(): StubPack {
  return (bundled ??= new StubPack(bundledFile("typeshed.pack")));
}

/** Data files lie beside the bundle. Tests run the source, and use the last build's. */
export function bundledFile(name: string): string {
  const file = [__dirname, path.join(__dirname, "../../../../dist")]
    .map((folder) => path.join(folder, name))
    .find((candidate) => fs.existsSync(candidate));
  if (file === undefined) throw new Error(`dist/${name} is missing: reinstall Taipan, or run \`npm run build\``);
  return file;
}
