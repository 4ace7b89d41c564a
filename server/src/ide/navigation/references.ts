import type { Workspace } from "../../project/workspace";
import type { Steps } from "../steps";
import type { Location } from "./definition";

export interface Reference extends Location {
  /** A `declaration` introduces the symbol; a `write` is any later assignment or deletion. */
  readonly role: "declaration" | "write" | "read";
}

export interface ReferenceOptions {
  /** Highlights look only in the file, and are asked for at every move of the cursor. */
  readonly within: "file" | "workspace";
}

export function* referencesAt(
  _workspace: Workspace,
  _path: string,
  _offset: number,
  _options: ReferenceOptions,
): Steps<Reference[]> {
  yield;
  return [];
}
