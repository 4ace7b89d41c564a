/**
 * What each answer rests on, down to the files, for edits and for the cache between runs. An answer that is kept keeps
 * its basis too, so whoever is given it rests on all that went into it.
 */
import type { CheckedBody } from "../check/check-file";
import type { Cell } from "./queries";

/** Something outside the checker that can change between runs. */
export interface Input {
  /**
   * Of a file: its whole `text`, its `outline` (all but the bodies of its functions), or one `body`, by its number.
   * `entries` are those of the project index under one key, in one file or in all. A `name` is what a file or folder
   * would be imported as, whether or not there is one, and a `folder` stands for all the names in it. An `answer` is to
   * one of the project's own questions.
   */
  readonly kind: "text" | "outline" | "body" | "entries" | "name" | "folder" | "answer" | "anyOutline";
  readonly path?: string;
  readonly detail?: string;
  readonly key?: string;
}

export class Basis {
  /** When it was last noted, which keeps it from being noted again and again. */
  noted = 0;

  /** The bases that have this one for a part. Absent when no edit can reach it. */
  dependents: Basis[] | undefined = undefined;
  /** An edit has reached it. Unless that edit finds that it still holds, this is final. */
  isOutdated = false;
  /** The answer that goes when it is outdated. */
  owner: Cell | CheckedBody | undefined = undefined;

  constructor(
    public parts: Basis[],
    readonly input?: Input,
  ) {
    for (const part of parts) if (part.dependents) part.addDependent(part.dependents, this.editable());
  }

  /** From now on it knows what rests on it. */
  editable(): this {
    this.dependents ??= [];
    return this;
  }

  /** For a part whose answer has been worked out again, and is the same. */
  replacePart(index: number, part: Basis): void {
    this.parts[index] = part;
    if (part.dependents) part.addDependent(part.dependents, this);
  }

  hasDependents(): boolean {
    return this.dependents?.some(({ isOutdated }) => !isOutdated) ?? false;
  }

  /** For one that is outdated, which stays among the dependents of its parts for a while. */
  release(): void {
    this.dependents = this.owner = undefined;
    this.parts = NO_PARTS;
  }

  /** Those that have been released are swept out whenever the list has doubled. */
  private addDependent(dependents: Basis[], dependent: Basis): void {
    const { length } = dependents;
    const isSwept = length > 1 && (length & (length - 1)) === 0 && dependents.filter(isLive).length <= length / 2;
    (this.dependents = isSwept ? dependents.filter(isLive) : dependents).push(dependent);
  }
}

const isLive = ({ dependents }: Basis): boolean => dependents !== undefined;

const NO_PARTS: Basis[] = [];

/** While it is off, nothing has a basis. */
export class Recorder {
  isOn: boolean;
  /** Bases also know their dependents, and tell one name of a file from another. */
  readonly followsEdits: boolean;
  /** What the open pieces of work have read, outermost first. What one that throws has read falls to the one around it. */
  private readonly reads: Basis[] = [];
  private readonly inputs = new Map<string, Basis>();
  private readonly outlines = new Map<string, Basis>();
  private readonly names = new Map<string, Basis>();
  private time = 1;

  constructor({ followsEdits }: { followsEdits: boolean }) {
    this.isOn = this.followsEdits = followsEdits;
  }

  /** Starts a piece of work. Pass the result to `close`. */
  open(): number {
    this.time++;
    return this.reads.length;
  }

  /** Gives the basis of all that has been noted since `open`. The work around it rests on that too. */
  close(start: number): Basis | undefined {
    const { reads } = this;
    if (reads.length <= start + 1) return reads.length > start ? reads[start] : undefined;
    const basis = this.take(start);
    this.note(basis);
    return basis;
  }

  /** As `close`, but the work around it does not come to rest on it. */
  take(start: number, owner?: Basis["owner"]): Basis | undefined {
    const time = ++this.time;
    const parts = this.reads.splice(start).filter((part) => part.noted !== time && (part.noted = time));
    this.time++;
    return basisFrom(parts, owner);
  }

  /** Drops what has been noted since `open`, or else all that the editor's own questions have left. */
  forgetReads(start = 0): void {
    this.reads.length = start;
    this.time++;
  }

  note(basis: Basis | undefined): void {
    if (basis === undefined || basis.noted === this.time) return;
    basis.noted = this.time;
    this.reads.push(basis);
  }

  noteInput(input: Input): void {
    if (!this.isOn) return;
    const label = `${input.kind} ${input.detail} ${input.key} ${input.path}`;
    this.note(this.inputs.get(label) ?? added(this.inputs, label, input));
  }

  noteName(name: string): void {
    if (this.isOn) this.note(this.names.get(name) ?? added(this.names, name, { kind: "name", detail: name }));
  }

  outlineOf(path: string): Basis | undefined {
    return this.isOn ? (this.outlines.get(path) ?? added(this.outlines, path, { kind: "outline", path })) : undefined;
  }
}

/** An edit finds an answer through a basis that is that answer's alone. */
export function basisFrom(parts: Basis[], owner?: Basis["owner"]): Basis | undefined {
  if (parts.length <= 1 && !(owner && parts[0]?.dependents)) return parts[0];
  // An array that has grown holds spare room.
  const basis = new Basis(parts.slice());
  if (basis.dependents) basis.owner = owner;
  return basis;
}

function added(known: Map<string, Basis>, label: string, input: Input): Basis {
  const basis = new Basis(NO_PARTS, input);
  known.set(label, basis);
  return basis;
}
