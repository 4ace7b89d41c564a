import type { PythonVersion } from "../../syntax/version";
import type { FileSystem } from "../files/file-system";
import { isPythonFile, isWithin } from "../files/paths";
import { FileError } from "../files/source-encoding";
import { scriptMetadataIn } from "./script-metadata";

/** The Python that each script asks for inline, which decides how it is parsed, and so is read before it is. */
export class ScriptVersions {
  private readonly versions = new Map<string, PythonVersion | undefined>();

  constructor(private readonly files: FileSystem) {}

  of(file: string): PythonVersion | undefined {
    if (!this.versions.has(file)) this.versions.set(file, this.read(file));
    return this.versions.get(file);
  }

  /** Of a file, or of those in a folder. */
  forget(target: string): void {
    if (this.versions.delete(target) || isPythonFile(target)) return;
    for (const file of this.versions.keys()) if (isWithin(file, target)) this.versions.delete(file);
  }

  forgetAll(): void {
    this.versions.clear();
  }

  private read(file: string): PythonVersion | undefined {
    try {
      return scriptMetadataIn(this.files.readSource(file))?.oldestVersion;
    } catch (error) {
      if (error instanceof FileError) return undefined;
      throw error;
    }
  }
}
