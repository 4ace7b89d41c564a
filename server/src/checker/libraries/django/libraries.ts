import type { Library } from "../library";
import { DJANGO_CALLS } from "./calls";
import { DJANGO_CLEANED_DATA } from "./cleaned-data";
import { DJANGO_FORMS } from "./forms";
import { DJANGO_FRAMEWORK } from "./framework";
import { DJANGO_LOADERS } from "./loaders";
import { DJANGO_MANAGERS } from "./managers";
import { DJANGO_MODELS } from "./models";
import { DJANGO_NARROWING } from "./narrowing";
import { DJANGO_PARAMETERS } from "./parameters";
import { DJANGO_PLUGINS } from "./plugins";
import { DJANGO_QUERIES } from "./queries";
import { DJANGO_REFERENCES } from "./references";
import { DJANGO_SETTINGS } from "./settings";
import { DJANGO_STUBS } from "./stubs";
import { DJANGO_TEMPLATES } from "./templates";

/** What must be computed. All that a stub can say is in `overlays/`. */
export function djangoLibraries(): Library[] {
  return [
    DJANGO_MODELS,
    DJANGO_LOADERS,
    DJANGO_NARROWING,
    DJANGO_MANAGERS,
    DJANGO_CALLS,
    DJANGO_QUERIES,
    DJANGO_REFERENCES,
    DJANGO_FORMS,
    DJANGO_CLEANED_DATA,
    DJANGO_FRAMEWORK,
    DJANGO_PARAMETERS,
    DJANGO_PLUGINS,
    DJANGO_SETTINGS,
    DJANGO_STUBS,
    DJANGO_TEMPLATES,
  ];
}
