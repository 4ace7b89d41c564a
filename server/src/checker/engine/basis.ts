/**
 * What each answer rests on, down to the files, for the cache between runs. An answer that is kept keeps its basis too,
 * so whoever is given it rests on all that went into it.
 */

/** Something outside the checker that can change between runs. */
export interface Input {
  /**
   * Of a file: its whole `text`, its `outline` (all but the bodies of its functions), or one `body`, by its number.
   * `entries` are those of the project index under one key, in one file or in all. A `name` is what a file or folder
   * would be imported as, whether or not there is one, and a `folder` stands for all the names in it. An `answer` is to
   * one of the project's own questions.
   */
  readonly kind: "text" | "outline" | "body" | "entries" | "name" | "folder" | "answer" | "anyFile";
  readonly path?: string;
  readonly detail?: string;
  readonly key?: string;
}

export class Basis {
  /** When it was last noted, which keeps it from being noted again and again. */
  noted = 0;

  constructor(
    readonly parts: readonly Basis[],
    readonly input?: Input,
  ) {}
}

const NO_PARTS: readonly Basis[] = [];

/** While it is off, nothing has a basis. */
export class Recorder {
  isOn = false;
  /** What the open pieces of work have read, outermost first. What one that throws has read falls to the one around it. */
  private readonly reads: Basis[] = [];
  private readonly inputs = new Map<string, Basis>();
  private readonly outlines = new Map<string, Basis>();
  private readonly names = new Map<string, Basis>();
  private time = 1;

  /** Starts a piece of work. Pass the result to `close`. */
  open(): number {
    this.time++;
    return this.reads.length;
  }

  /** Gives the basis of all that has been noted since `open`. The work around it rests on that too. */
  close(start: number): Basis | undefined {
    const { reads } = this;
    if (reads.length <= start + 1) return reads.length > start ? reads[start] : undefined;
    const time = ++this.time;
    const parts = reads.splice(start).filter((part) => part.noted !== time && (part.noted = time));
    const basis = parts.length > 1 ? new Basis(parts) : parts[0];
    this.time++;
    this.note(basis);
    return basis;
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

function added(known: Map<string, Basis>, label: string, input: Input): Basis {
  const basis = new Basis(NO_PARTS, input);
  known.set(label, basis);
  return basis;
}
