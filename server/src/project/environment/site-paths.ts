import path from "node:path";
import { type FileSystem, kindOnDisk, readTextIfAny } from "../files/file-system";
import { modulesInZip } from "./zip-names";

/** What Python's `site` module would make importable. */
export interface SitePaths {
  /** Each site-packages folder, followed by the folders that its `.pth` files add. */
  readonly folders: readonly string[];
  /** From editable installs' import hooks: a dotted name, and its package's folder or its file without the suffix. */
  readonly editables: ReadonlyMap<string, string>;
  /** The top-level modules that lie in zip files, each with its file. */
  readonly zipped: ReadonlyMap<string, string>;
}

const STRING = String.raw`('(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")`;
/** setuptools writes `MAPPING = {'name': 'path'}`. */
const MAPPING = /^MAPPING\b[^=\n]*=\s*\{([^]*?)\}\s*$/m;
const MAPPING_ITEM = new RegExp(String.raw`${STRING}\s*:\s*${STRING}`, "g");
/** Hatch and PDM write `F.map_module('name', 'path')`. */
const MAP_MODULE = new RegExp(String.raw`\.map_module\(\s*${STRING}\s*,\s*${STRING}`, "g");
/** One environment is layered on another with `import site; site.addsitedir('path')`. */
const ADD_SITE = new RegExp(String.raw`\baddsitedir\(\s*r?${STRING}`, "g");

const unquote = (literal: string) => literal.slice(1, -1).replace(/\\([\\"'])/g, "$1");

export function readSitePaths(files: FileSystem, sitePackages: readonly string[]): SitePaths {
  const folders: string[] = [];
  const editables = new Map<string, string>();
  const sites = new Set(sitePackages);
  for (const site of sites) {
    folders.push(site);
    const pathFiles = [...files.list(site).keys()].filter((name) => name.endsWith(".pth") && !name.startsWith("."));
    for (const pathFile of pathFiles.sort()) {
      for (const line of (readTextIfAny(path.join(site, pathFile)) ?? "").split(/\r\n?|\n/)) {
        const hook = /^import[ \t]+(\w+)/.exec(line)?.[1];
        for (const [, folder = ""] of line.matchAll(ADD_SITE)) sites.add(path.resolve(site, unquote(folder)));
        if (hook !== undefined) readImportHook(readTextIfAny(path.join(site, `${hook}.py`)) ?? "", editables);
        else if (line.trim() !== "" && !line.startsWith("#")) folders.push(path.resolve(site, line.trimEnd()));
      }
    }
  }
  const archives = folders.filter((each) => kindOnDisk(each) === "file");
  const zipped = new Map(archives.flatMap((file) => modulesInZip(file).map((name) => [name, file])));
  return { folders, editables, zipped };
}

function readImportHook(source: string, editables: Map<string, string>): void {
  const pairs = [...(MAPPING.exec(source)?.[1] ?? "").matchAll(MAPPING_ITEM), ...source.matchAll(MAP_MODULE)];
  for (const [, name = "", target = ""] of pairs) {
    editables.set(unquote(name), path.resolve(unquote(target).replace(/([\\/]__init__)?\.py$/, "")));
  }
}
