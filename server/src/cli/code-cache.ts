/**
 * Loads a bundle with V8's code cache, which saves compiling it. Such a cache suits only the Node that made it, so the
 * build ships one for its own Node, and any other makes one in the user's cache folder on first use.
 */
import fs from "node:fs";
import path from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { gunzipSync, gzipSync } from "node:zlib";
import { MAX_CODE_CACHES } from "../limits";
import { BUILD_ID } from "../project/build-id";
import { cacheFolder } from "../project/files/cache-folder";

/** `mayWrite` is false where other threads are running, since making a cache changes a flag of the whole process. */
export function compileBundle(filename: string, { mayWrite }: { mayWrite: boolean }): Script {
  // The build leaves only ASCII in a bundle, and this is the quickest way to read that.
  const source = fs.readFileSync(filename, "latin1");
  const name = cacheNameOf(filename);
  const own = path.join(cacheFolder(), "code", name);
  for (const file of [path.join(path.dirname(filename), name), own]) {
    const cachedData = readCache(file);
    const script = cachedData && new Script(source, { filename, cachedData });
    if (script && !script.cachedDataRejected) return script;
  }
  return (mayWrite ? compileAndCache(source, filename, own) : undefined) ?? new Script(source, { filename });
}

/**
 * V8 itself checks only the source's length, its own version and its flags. It would take a cache from another build of
 * Taipan or of Node, and then crash.
 */
function cacheNameOf(bundle: string): string {
  const node = [process.version, fs.statSync(process.execPath).size, cachedDataVersionTag()];
  return `${[path.basename(bundle, ".js"), BUILD_ID, ...node].join("-")}.cache`;
}

/** V8 may crash on damaged data, too. The file is an uncompressed gzip for the sake of that format's checksum. */
function readCache(file: string): Buffer | undefined {
  if (!fs.existsSync(file)) return undefined;
  try {
    const stored = fs.readFileSync(file);
    return gunzipSync(stored, { chunkSize: stored.length });
  } catch {
    return undefined;
  }
}

/** Absent if the cache cannot be written. The file is opened first, so that a read-only folder costs no compiling. */
function compileAndCache(source: string, filename: string, file: string): Script | undefined {
  const partial = `${file}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    fs.writeFileSync(partial, "");
    const script = compileEveryFunction(source, filename);
    fs.writeFileSync(partial, gzipSync(script.createCachedData(), { level: 0 }));
    fs.renameSync(partial, file);
    return script;
  } catch {
    return undefined;
  } finally {
    removeLeftovers(partial);
  }
}

/** The flag is restored at once, because V8 records its flags in the cache. */
function compileEveryFunction(source: string, filename: string): Script {
  setFlagsFromString("--no-lazy");
  try {
    return new Script(source, { filename });
  } finally {
    setFlagsFromString("--lazy");
  }
}

/** Removes a file that was not finished, and all but the newest caches beside it. */
function removeLeftovers(partial: string): void {
  const folder = path.dirname(partial);
  try {
    fs.rmSync(partial, { force: true });
    const files = fs.readdirSync(folder).map((name) => path.join(folder, name));
    const newestFirst = files.sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs);
    for (const file of newestFirst.slice(MAX_CODE_CACHES)) fs.rmSync(file, { force: true });
  } catch {
    // The folder is read-only, or another run is tidying it.
  }
}
