import os from "node:os";
import path from "node:path";

/**
 * Taipan's folder in the user's cache. It may not exist yet, and may not be writable. It is never taken to be relative
 * to the current folder: Taipan runs code from its cache, and none from the folder that it checks.
 */
export function cacheFolder(): string {
  const configured = process.platform === "win32" ? process.env.LOCALAPPDATA : process.env.XDG_CACHE_HOME;
  if (configured && path.isAbsolute(configured)) return path.join(configured, "taipan");
  return path.resolve("/", os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "taipan");
}
