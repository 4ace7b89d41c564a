import type { Library } from "../library";
import { DECLARATIVE_BASES } from "./bases";
import { FLASK_SQLALCHEMY } from "./extension";
import { SQLALCHEMY_KEYWORDS } from "./keywords";
import { SQLALCHEMY_MODELS } from "./models";
import { EXTENSION_QUERIES } from "./queries";

/** What must be computed. All that a stub can say is in `overlays.ts`. */
export function sqlalchemyLibraries(): Library[] {
  return [DECLARATIVE_BASES, SQLALCHEMY_MODELS, SQLALCHEMY_KEYWORDS, FLASK_SQLALCHEMY, EXTENSION_QUERIES];
}
