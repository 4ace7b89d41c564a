/** Alembic's `op` has the operations that the project or GeoAlchemy registers. */
import type { Scope } from "../../../scopes/scope";
import { UNKNOWN } from "../../../types/create";
import { synthesizedMember } from "../../declarations/class-members";
import type { Checker } from "../../engine/checker";
import { indexEntries } from "../../project-index/entries";
import { CALLS } from "../../project-index/kinds";
import type { Library } from "../library";
import type { Overlay } from "../overlays/overlay";

/** Alembic runs a project's `env.py` with a configuration that it has read from a file. */
export const ALEMBIC_OVERLAY: Overlay = {
  package: "alembic",
  stub: `
from typing import Any

@overlay("alembic.config.Config")
class _Config:
    config_file_name: str
    def get_section(self, default: Any) -> dict[str, Any]: ...
`,
};

function isRegistered(checker: Checker, name: string, from: Scope): boolean {
  const isInstalled = (library: string) => checker.host.resolveImport(checker.fileOf(from), 0, [library]) !== undefined;
  if (name.includes("_geospatial_")) return isInstalled("geoalchemy2");
  return (
    isInstalled("alembic") &&
    indexEntries(checker, CALLS, "register_operation", from).some(
      ({
        node: {
          args: [first],
        },
      }) => first?.value.kind === "String" && first.value.value === name,
    )
  );
}

export const ALEMBIC: Library = {
  // `op` is a module, and all modules have one class.
  suppliedMember: (checker, cls, name, from) =>
    (cls.known === "types.ModuleType" || cls.fullName.startsWith("alembic.operations.base.")) &&
    isRegistered(checker, name, from)
      ? synthesizedMember(cls, name, UNKNOWN)
      : undefined,
};
