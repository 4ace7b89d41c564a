import type { ModuleHost } from "./host";

export class Checker {
  constructor(readonly host: ModuleHost) {}
}
