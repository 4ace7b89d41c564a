import type { Overlay } from "../../overlays/overlay";
import { clientOfTest } from "../options";

export const UTILITIES: Overlay = {
  package: "django",
  computed: { Client: clientOfTest },
  stub: `
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, TypeVar, overload
from django.core.cache.backends.base import BaseCache
from django.core.management.base import CommandParser
from django.core.paginator import Page
from django.template.backends.django import Template
from django.utils.safestring import SafeString

T = TypeVar("T")
Client = TypeVar("Client")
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
    def get_template() -> Template: ...
    select_template = get_template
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

@overlay("django.core.paginator.Paginator")
class _Paginator(Generic[T]):
    @overload
    def __init__(self, object_list: Iterable[T], per_page: Any, *args: Any, **kwargs: Any) -> None: ...
    @overload
    def __init__(self, object_list: Any, per_page: Any, *args: Any, **kwargs: Any) -> None: ...
    def page(self) -> Page[T]: ...
    get_page = page

@overlay("django.core.paginator.Page")
class _Page(Sequence[T]):
    def __getitem__(self) -> Any: ...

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

@closed
@overlay(
    "django.test.testcases.SimpleTestCase",
    "django.test.testcases.TransactionTestCase",
    "django.test.testcases.TestCase",
)
class _TestCase(Generic[Client]):
    client: Client
    # A query set has all of a sequence that this needs.
    @added
    def assertSequenceEqual(self, seq1: Iterable[Any], seq2: Iterable[Any], msg: Any = None, seq_type: Any = None) -> None: ...
    # Each is a context manager unless it is given something to call.
    def assertNumQueries(self) -> Any: ...
    assertRaisesMessage = assertWarnsMessage = assertTemplateUsed = assertTemplateNotUsed = assertNumQueries
`,
};
