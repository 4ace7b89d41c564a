import { CELERY_OVERLAY } from "../celery";
import { dataOverlays } from "../data/libraries";
import { djangoOverlays } from "../django/overlays/all";
import { FACTORY_BOY_OVERLAY } from "../factory-boy";
import { STARLETTE_OVERLAY } from "../fastapi";
import { flaskOverlays } from "../flask/overlays";
import { PYTEST_OVERLAY } from "../pytest/test-classes";
import { ALEMBIC_OVERLAY } from "../sqlalchemy/alembic";
import { FLASK_SQLALCHEMY_OVERLAY, SQLALCHEMY_OVERLAY } from "../sqlalchemy/overlays";
import { WTFORMS_OVERLAY } from "../wtforms";
import type { Overlay } from "./overlay";

/** Where two overlays declare the same member, the first wins. */
export function allOverlays(): readonly Overlay[] {
  return [
    // One library a line.
    ...djangoOverlays(),
    FACTORY_BOY_OVERLAY,
    SQLALCHEMY_OVERLAY,
    ALEMBIC_OVERLAY,
    FLASK_SQLALCHEMY_OVERLAY,
    ...flaskOverlays(),
    WTFORMS_OVERLAY,
    ...dataOverlays(),
    CELERY_OVERLAY,
    STARLETTE_OVERLAY,
    PYTEST_OVERLAY,
  ];
}
