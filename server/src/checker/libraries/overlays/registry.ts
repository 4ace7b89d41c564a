import { djangoOverlays } from "../django/overlays/all";
import { FACTORY_BOY_OVERLAY } from "../factory-boy";
import type { Overlay } from "./overlay";

/** Where two overlays declare the same member, the first wins. */
export function allOverlays(): readonly Overlay[] {
  return [
    // One library a line.
    ...djangoOverlays(),
    FACTORY_BOY_OVERLAY,
  ];
}
