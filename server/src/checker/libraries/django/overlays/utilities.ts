import type { Overlay } from "../../overlays/overlay";

export const UTILITIES: Overlay = {
  package: "django",
  stub: `
from collections.abc import Callable
from typing import Any, TypeVar, overload
from django.core.cache.backends.base import BaseCache
from django.core.management.base import CommandParser
from django.utils.safestring import SafeString

Function = TypeVar("Function", bound=Callable[..., Any])

@overlay("django")
class _django:
    VERSION: tuple[Any, ...]

@closed
@overlay("django.conf.LazySettings")
class _Settings: ...

# Lazy text stands in for str wherever Django takes text.
@overlay("django.utils.translation")
class _translation:
    def gettext() -> str: ...
    gettext_noop = ngettext = pgettext = npgettext = ngettext_lazy = npgettext_lazy = gettext
    def get_language() -> str: ...

@overlay("django.utils.safestring")
class _safestring:
    @overload
    def mark_safe(s: str) -> SafeString: ...
    @overload
    def mark_safe(s: Function) -> Function: ...
    @overload
    def mark_safe(s: object) -> SafeString: ...

@overlay("django.utils.html")
class _html:
    def format_html() -> SafeString: ...
    def format_html_join() -> SafeString: ...

@overlay("django.utils.encoding")
class _encoding:
    def force_str() -> str: ...
    def smart_str() -> str: ...
    def force_bytes() -> bytes: ...
    def smart_bytes() -> bytes: ...

@overlay("django.template.loader")
class _loader:
    def render_to_string() -> SafeString: ...

@overlay("django.template.context.BaseContext")
class _Context:
    dicts: list[Any]
    def __getitem__(self) -> Any: ...
    def get(self) -> Any: ...
    def setdefault(self) -> Any: ...
    def flatten(self) -> dict[str, Any]: ...

@overlay("django.core.exceptions.ValidationError")
class _ValidationError:
    messages: list[str]
    message_dict: dict[str, list[str]]

@overlay("django.core.cache")
class _cache:
    cache: BaseCache

@overlay("django.core.cache.backends.base.BaseCache")
class _Cache:
    def get_or_set(self) -> Any: ...

@overlay("django.core.management.base.BaseCommand")
class _Command:
    def add_arguments(self, parser: CommandParser): ...

@overlay("django.core.management.color")
class _color:
    def color_style() -> Any: ...
    def make_style() -> Any: ...
    def no_style() -> Any: ...

# The test runner puts it there. A test knows which kind of message it sent.
@overlay("django.core.mail")
class _mail:
    outbox: list[Any]

# Each is a context manager unless it is given something to call.
@overlay("django.test.testcases.SimpleTestCase", "django.test.testcases.TransactionTestCase")
class _TestCase:
    def assertNumQueries(self) -> Any: ...
    assertRaisesMessage = assertWarnsMessage = assertTemplateUsed = assertTemplateNotUsed = assertNumQueries
`,
};
