import path from "node:path";
import { isWithin } from "../files/paths";
import type { Project } from "../project";

const STUBS = "<typeshed>";

/** Paths that mean the same in another checkout: from the project's root, unless they lie in an environment outside it. */
export class PortablePaths {
  private readonly root: string;
  private readonly stubs: string;
  private readonly fixed: readonly string[];

  constructor({ root, files, environment, setup: { searchPath } }: Project) {
    this.root = root;
    this.stubs = files.stubs.root;
    const top = searchPath.surroundings.at(-1) ?? root;
    this.fixed = [...(environment?.sitePackages ?? []), searchPath.standardSource ?? []]
      .flat()
      .filter((folder) => !isWithin(folder, top));
  }

  of(target: string): string {
    if (isWithin(target, this.stubs)) return STUBS + target.slice(this.stubs.length);
    if (target.startsWith(this.root + path.sep)) return `.${target.slice(this.root.length)}`;
    return this.fixed.some((folder) => isWithin(target, folder)) ? target : path.relative(this.root, target);
  }

  resolve(portable: string): string {
    if (portable.startsWith(STUBS)) return this.stubs + portable.slice(STUBS.length);
    if (portable.startsWith(`.${path.sep}`)) return this.root + portable.slice(1);
    return path.isAbsolute(portable) ? portable : path.resolve(this.root, portable);
  }

  /** JSON in which every path is portable. Functions are left out. */
  describe(value: unknown): string {
    return JSON.stringify([value], (_, each: unknown) => {
      if (each instanceof Map || each instanceof Set) return [...each] as unknown[];
      return typeof each === "string" && path.isAbsolute(each) ? this.of(each) : each;
    });
  }
}
