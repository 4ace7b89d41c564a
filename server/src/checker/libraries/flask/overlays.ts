import type { Overlay } from "../overlays/overlay";

const FLASK: Overlay = {
  package: "flask",
  stub: `
from collections.abc import Sequence
from flask_login import LoginManager
from jinja2 import Template

@overlay("flask.app.Flask")
class _Application:
    login_manager: LoginManager
    static_folder: str

@overlay("flask.templating")
class _Templating:
    def render_template(template_name_or_list: str | Template | Sequence[str | Template]): ...
    stream_template = render_template
`,
};

const WERKZEUG: Overlay = {
  package: "werkzeug",
  stub: `
from typing import Any

@overlay("werkzeug.wrappers.response.Response")
class _Response:
    data: bytes

# A test knows whether it has asked for JSON.
@overlay("werkzeug.test.TestResponse")
class _TestResponse:
    json: Any
`,
};

/** Lazy text stands in for a string wherever Flask's extensions take one. */
function lazyText(name: string, ...places: readonly string[]): Overlay {
  return {
    package: name,
    stub: `
@overlay(${places.map((place) => `"${name}${place}"`).join(", ")})
class _Translations:
    def lazy_gettext() -> str: ...
    lazy_ngettext = lazy_pgettext = lazy_npgettext = lazy_gettext
`,
  };
}

export function flaskOverlays(): Overlay[] {
  return [
    FLASK,
    WERKZEUG,
    lazyText("flask_babel", "", ".Domain"),
    lazyText("flask_babelex", "", ".Domain"),
    lazyText("flask_babelplus", ".domain", ".domain.Domain"),
  ];
}
