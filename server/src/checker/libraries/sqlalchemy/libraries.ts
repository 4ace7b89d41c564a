import type { Library } from "../library";
import { ALEMBIC } from "./alembic";
import { DECLARATIVE_BASES } from "./bases";
import { SQLALCHEMY_CONDITIONS } from "./conditions";
import { FLASK_SQLALCHEMY } from "./extension";
import { MADE_SUBCLASSES } from "./made-subclasses";
import { SQLALCHEMY_SPELLINGS } from "./spellings";
import { SQLALCHEMY_MODELS } from "./models";
import { SQLALCHEMY_QUERIES } from "./queries";

/** What must be computed. All that a stub can say is in `overlays.ts`. */
export function sqlalchemyLibraries(): Library[] {
  return [
    DECLARATIVE_BASES,
    SQLALCHEMY_MODELS,
    SQLALCHEMY_SPELLINGS,
    FLASK_SQLALCHEMY,
    SQLALCHEMY_QUERIES,
    SQLALCHEMY_CONDITIONS,
    MADE_SUBCLASSES,
    ALEMBIC,
  ];
}
