import type { Overlay } from "../../overlays/overlay";
import { userType } from "../users";

export const REQUESTS: Overlay = {
  package: "django",
  computed: { User: (checker, { cls }) => userType(checker, cls.outerScope) },
  stub: `
from collections.abc import Iterator, Mapping
from typing import IO, Any, Generic, Literal, TypeVar, overload
from django.contrib.sessions.backends.base import SessionBase
from django.core.files.uploadedfile import UploadedFile
from django.core.files.utils import FileProxyMixin
from django.http import HttpResponse, HttpResponsePermanentRedirect, HttpResponseRedirect, QueryDict
from django.urls import ResolverMatch
from django.utils.datastructures import CaseInsensitiveMapping, MultiValueDict

T = TypeVar("T")
Value = TypeVar("Value")
User = TypeVar("User")

# What a request holds by the time that a view gets it, Django's own middleware having run.
@overlay(
    "django.http.request.HttpRequest",
    "django.core.handlers.wsgi.WSGIRequest",
    "django.core.handlers.asgi.ASGIRequest",
)
class _Request(Generic[User]):
    method: str
    path: str
    path_info: str
    body: bytes
    GET: QueryDict
    POST: QueryDict
    FILES: MultiValueDict[UploadedFile]
    COOKIES: dict[str, str]
    META: dict[str, Any]
    LANGUAGE_CODE: str
    resolver_match: ResolverMatch
    session: SessionBase
    user: User
    site: Any
    urlconf: Any
    current_app: str
    csrf_processing_done: bool
    _dont_enforce_csrf_checks: bool
    _messages: Any
    @added
    async def auser(self) -> User: ...
    def build_absolute_uri(self) -> str: ...
    def get_full_path(self) -> str: ...
    def get_host(self) -> str: ...

@overlay("django.http.request.HttpHeaders")
class _Headers(CaseInsensitiveMapping, Mapping[str, str]):
    def __getitem__(self) -> str: ...

@overlay("django.utils.datastructures.MultiValueDict")
class _MultiValueDict(Generic[Value]):
    def __getitem__(self) -> Value: ...
    @overload
    def get(self, key: object, default: None = None) -> Value | None: ...
    @overload
    def get(self, key: object, default: T) -> Value | T: ...
    def getlist(self) -> list[Value]: ...
    def items(self) -> Iterator[tuple[str, Value]]: ...
    def values(self) -> Iterator[Value]: ...
    def dict(self) -> Any: ...

@overlay("django.http.request.QueryDict")
class _QueryDict(MultiValueDict[str]):
    def copy(self) -> QueryDict: ...

# It passes a file's methods on to the file that it wraps.
@overlay("django.core.files.base.File")
class _File(FileProxyMixin, IO[Any]):
    @added
    def __next__(self) -> Any: ...

# What an upload is depends on its size, and a form's image field adds to it.
@overlay("django.core.files.uploadedfile.UploadedFile")
class _UploadedFile:
    name: str
    size: int
    content_type: str
    image: Any
    @added
    def temporary_file_path(self) -> str: ...

@overlay("django.shortcuts")
class _shortcuts:
    def render() -> HttpResponse: ...
    @overload
    def redirect(to: Any, *args: Any, permanent: Literal[True], **kwargs: Any) -> HttpResponsePermanentRedirect: ...
    @overload
    def redirect(to: Any, *args: Any, permanent: bool = False, **kwargs: Any) -> HttpResponseRedirect: ...

@overlay("django.urls.base")
class _urls:
    def reverse() -> str: ...

@overlay("django.urls.resolvers.ResolverMatch")
class _ResolverMatch:
    func: Any
    kwargs: dict[str, Any]

# The test client gives whatever the view returned, with attributes of its own added.
@overlay("django.test.client.Client", "django.test.client.AsyncClient")
class _Client:
    def request(self) -> Any: ...
    get = post = head = options = put = patch = delete = trace = request
`,
};
