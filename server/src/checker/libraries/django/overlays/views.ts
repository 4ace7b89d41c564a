import type { Overlay } from "../../overlays/overlay";
import { rowOfAdmin, rowsOfAdmin } from "../admin";
import { formOfView, objectOfView, objectsOfView, rowOfView, rowsOfView } from "../options";

export const VIEWS: Overlay = {
  package: "django",
  computed: {
    Row: rowOfView,
    Rows: rowsOfView,
    Object: objectOfView,
    Objects: objectsOfView,
    Form: formOfView,
    AdminRow: rowOfAdmin,
    AdminRows: rowsOfAdmin,
  },
  stub: `
from typing import Any, Generic, TypeVar, overload
from django.http import HttpRequest

Row = TypeVar("Row")
Rows = TypeVar("Rows")
Object = TypeVar("Object")
Objects = TypeVar("Objects")
Form = TypeVar("Form")
AdminRow = TypeVar("AdminRow")
AdminRows = TypeVar("AdminRows")

# as_view() takes only keywords that the class already has.
@closed
@overlay("django.views.generic.base.View")
class _View:
    @classmethod
    def as_view(cls) -> Any: ...
    def get(self, request: HttpRequest): ...
    post = put = patch = delete = head = trace = get

# A mixin for views is always mixed with View, which gives it these.
@overlay(
    "django.views.generic.base.View",
    "django.views.generic.base.ContextMixin",
    "django.views.generic.base.TemplateResponseMixin",
    "django.contrib.auth.mixins.AccessMixin",
)
class _ViewState:
    request: HttpRequest
    args: tuple[Any, ...]
    kwargs: dict[str, Any]

@overlay("django.views.generic.base.ContextMixin")
class _Context:
    def get_context_data(self) -> dict[str, Any]: ...

@overlay("django.contrib.auth.mixins.AccessMixin")
class _Access:
    @added
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any: ...

@overlay("django.views.generic.detail.SingleObjectMixin")
class _SingleObject(Generic[Row, Rows]):
    def get_object(self) -> Row: ...
    def get_queryset(self) -> Rows: ...

@overlay(
    "django.views.generic.detail.SingleObjectMixin",
    "django.views.generic.detail.BaseDetailView",
    "django.views.generic.edit.ModelFormMixin",
    "django.views.generic.edit.BaseCreateView",
    "django.views.generic.edit.BaseUpdateView",
    "django.views.generic.edit.BaseDeleteView",
    "django.views.generic.edit.DeletionMixin",
)
class _Object(Generic[Object]):
    object: Object

@overlay("django.views.generic.list.MultipleObjectMixin")
class _MultipleObjects(Generic[Rows]):
    def get_queryset(self) -> Rows: ...

@overlay("django.views.generic.list.MultipleObjectMixin", "django.views.generic.list.BaseListView")
class _Objects(Generic[Objects]):
    object_list: Objects

@overlay("django.views.generic.edit.FormMixin")
class _Form(Generic[Form]):
    def get_form_kwargs(self) -> dict[str, Any]: ...
    def get_initial(self) -> dict[str, Any]: ...
    def form_valid(self, form: Form): ...
    def form_invalid(self, form: Form): ...
    @overload
    def get_form(self, form_class: None = None) -> Form: ...
    @overload
    def get_form(self, form_class: Any) -> Any: ...

@overlay("django.contrib.admin.options.ModelAdmin")
class _Admin(Generic[AdminRow, AdminRows]):
    @added
    def get_queryset(self, request: HttpRequest) -> AdminRows: ...
    def save_model(self, request, obj: AdminRow): ...
    delete_model = response_add = response_change = save_model

@overlay("django.utils.deprecation.MiddlewareMixin")
class _Middleware:
    def process_request(self, request: HttpRequest): ...
    process_view = process_exception = process_response = process_template_response = process_request
`,
};
