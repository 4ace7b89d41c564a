import path from "node:path";
import picomatch from "picomatch";
import { kindOnDisk } from "./file-system";
import { ancestorsOf, isWithin, relativePosix } from "./paths";

/** Tests an absolute path. */
export type PathTest = (target: string) => boolean;

/** Paths or globs from `folder`. A match on a folder takes in everything beneath it. */
export function matchPatterns(folder: string, patterns: readonly string[]): PathTest {
  // macOS may store an accented name decomposed.
  const base = folder.normalize();
  const written = patterns.map((pattern) => path.resolve(base, pattern.normalize().replaceAll("\\", "/")));
  // Matching relative paths keeps brackets in the project's own path from being read as a glob.
  const globs = written.map((pattern) => relativePosix(base, pattern)).filter(isGlob);
  const matchesGlob = picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
  return (target) =>
    written.some((literal) => isWithin(target.normalize(), literal)) ||
    (globs.length > 0 && matchesGlob(relativePosix(base, target.normalize())));
}

export function isGlob(pattern: string): boolean {
  return /[*?[{]/.test(pattern);
}

/** As in `.gitignore`, a bare name stands for that name at any depth. */
export function atAnyDepth(pattern: string): string {
  return /[\\/]./.test(pattern) || pattern === "." ? pattern : `**/${pattern}`;
}

/** The deepest folder or file that holds all that a pattern can match. */
export function beforeGlob(pattern: string): string {
  return ancestorsOf(pattern).find((each) => !isGlob(each) || kindOnDisk(each)) ?? pattern;
}
