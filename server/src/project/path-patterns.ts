import path from "node:path";
import picomatch from "picomatch";
import { isWithin, relativePosix } from "./paths";

/** Tests an absolute path. */
export type PathTest = (target: string) => boolean;

/** Paths or globs from `base`. A match on a folder takes in everything beneath it. */
export function matchPatterns(base: string, patterns: readonly string[]): PathTest {
  const written = patterns.map((pattern) => path.resolve(base, pattern.replaceAll("\\", "/")));
  // Matching relative paths keeps brackets in the project's own path from being read as a glob.
  const globs = written.map((pattern) => relativePosix(base, pattern)).filter((pattern) => /[*?[{]/.test(pattern));
  const matchesGlob = picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
  return (target) =>
    written.some((literal) => isWithin(target, literal)) ||
    (globs.length > 0 && matchesGlob(relativePosix(base, target)));
}

/** As in `.gitignore`, a bare name stands for that name at any depth. */
export function atAnyDepth(pattern: string): string {
  return /[\\/]./.test(pattern) || pattern === "." ? pattern : `**/${pattern}`;
}
