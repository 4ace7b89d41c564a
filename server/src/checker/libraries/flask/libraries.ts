import type { Library } from "../library";
import { FLASK_CONFIGURATION } from "./configuration";
import { FLASK_LOGIN } from "./current-user";
import { FLASK_GLOBALS } from "./globals";
import { PROXIES } from "./proxies";
import { FLASK_ROUTES } from "./routes";
import { FLASK_SOCKETS } from "./sockets";

/** What must be computed. All that a stub can say is in `overlays.ts`. */
export function flaskLibraries(): Library[] {
  return [FLASK_CONFIGURATION, FLASK_GLOBALS, FLASK_LOGIN, FLASK_ROUTES, FLASK_SOCKETS, PROXIES];
}
