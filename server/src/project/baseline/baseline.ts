import path from "node:path";
import { kindOnDisk } from "../files/file-system";
import { relativePosix } from "../files/paths";
import type { BaselineContent } from "./baseline-file";
import { type Fingerprint, withoutLayout } from "./fingerprint";

/** How one file's diagnostics stand against a baseline. */
export interface BaselineMatch {
  /** The name under which its entries are listed. After a rename, that is its old one. */
  readonly listedAs: string;
  /** For each diagnostic, the entry that stands for it. Each entry stands for one at most. */
  readonly entries: readonly (Fingerprint | undefined)[];
}

/** The diagnostics that a team has put off mending. */
export class Baseline {
  private vanished: readonly string[] | undefined;

  constructor(
    readonly path: string,
    readonly content: BaselineContent,
  ) {}

  get folder(): string {
    return path.dirname(this.path);
  }

  /** The same on every system. */
  nameOf(file: string): string {
    return relativePosix(this.folder, file).normalize("NFC");
  }

  /** The listed files that are no longer there. */
  vanishedNames(): readonly string[] {
    const exists = (name: string) => kindOnDisk(path.join(this.folder, name)) !== undefined;
    return (this.vanished ??= [...this.content.keys()].filter(
      (name) => !exists(name) && !exists(name.normalize("NFD")),
    ));
  }

  forgetVanished(): void {
    this.vanished = undefined;
  }

  /** It looks at no other file's diagnostics, so the editor, a partial check and a whole one agree. */
  match(file: string, found: readonly Fingerprint[], scopeNames: () => ReadonlySet<string>): BaselineMatch {
    const name = this.nameOf(file);
    const listedAs = this.content.has(name) || found.length === 0 ? name : (this.formerName(found) ?? name);
    const listed = this.content.get(listedAs) ?? [];
    const inSameScope = pairUp(found, listed, keyOf);
    const used = new Set(inSameScope);
    const left = used.has(undefined) ? listed.filter((entry) => !used.has(entry)) : [];
    if (left.length === 0) return { listedAs, entries: inSameScope };
    // The entries of a function that is gone follow its code, since it may have been renamed or moved into a class.
    const scopes = scopeNames();
    const inOtherScope = pairUp(
      found.map((each, i) => (inSameScope[i] ? undefined : each)),
      left.filter(({ scope }) => !scopes.has(scope)),
      (each) => keyOf({ ...each, scope: "" }),
    );
    return { listedAs, entries: inSameScope.map((entry, i) => entry ?? inOtherScope[i]) };
  }

  /** A file that is not listed takes over from a vanished one when it has more than half of that one's diagnostics. */
  private formerName(found: readonly Fingerprint[]): string | undefined {
    let best: { name: string; shared: number } | undefined;
    for (const name of this.vanishedNames()) {
      const listed = this.content.get(name) ?? [];
      const shared = pairUp(found, listed, keyOf).filter(Boolean).length;
      if (shared > listed.length / 2 && shared > (best?.shared ?? 0)) best = { name, shared };
    }
    return best?.name;
  }
}

const keys = new WeakMap<Fingerprint, string>();

function keyOf(fingerprint: Fingerprint): string {
  const key = keys.get(fingerprint) ?? `${fingerprint.scope} ${fingerprint.code} ${withoutLayout(fingerprint.source)}`;
  keys.set(fingerprint, key);
  return key;
}

/** For each of `found`, an entry with the same key, while there are any left. */
function pairUp(
  found: readonly (Fingerprint | undefined)[],
  entries: readonly Fingerprint[],
  key: (fingerprint: Fingerprint) => string,
): (Fingerprint | undefined)[] {
  const byKey = new Map<string, Fingerprint[]>();
  for (const entry of entries) if (!byKey.get(key(entry))?.push(entry)) byKey.set(key(entry), [entry]);
  return found.map((each) => each && byKey.get(key(each))?.pop());
}
