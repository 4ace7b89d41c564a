import type { Overlay } from "../../overlays/overlay";
import { DATABASE } from "./database";
import { FORMS } from "./forms";
import { REQUESTS } from "./requests";
import { REST_FRAMEWORK } from "./rest-framework";
import { UTILITIES } from "./utilities";
import { VIEWS } from "./views";

export function djangoOverlays(): Overlay[] {
  return [DATABASE, FORMS, REQUESTS, REST_FRAMEWORK, UTILITIES, VIEWS];
}
