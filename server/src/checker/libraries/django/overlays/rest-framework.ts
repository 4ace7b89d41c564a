import type { Overlay } from "../../overlays/overlay";
import { metaModelOf, rowOfView, rowsOfView, savedBySerializer, serializerOfView } from "../options";
import { userType } from "../users";

export const REST_FRAMEWORK: Overlay = {
  package: "rest_framework",
  computed: {
    Row: rowOfView,
    Rows: rowsOfView,
    Serializer: serializerOfView,
    Model: metaModelOf,
    Saved: savedBySerializer,
    User: (checker, { cls }) => userType(checker, cls.outerScope),
  },
  stub: `
from typing import Any, Generic, TypeVar, overload
from django.http import HttpRequest, QueryDict
from rest_framework.request import Request

Row = TypeVar("Row")
Rows = TypeVar("Rows")
Serializer = TypeVar("Serializer")
Model = TypeVar("Model")
Saved = TypeVar("Saved")
User = TypeVar("User")

# It passes on to Django's request whatever it lacks itself.
@closed
@overlay("rest_framework.request.Request")
class _Request(HttpRequest, Generic[User]):
    _request: HttpRequest
    data: Any
    query_params: QueryDict
    POST: QueryDict
    FILES: Any
    user: User
    auth: Any
    parser_context: dict[str, Any]
    accepted_renderer: Any
    accepted_media_type: str
    version: Any
    versioning_scheme: Any

@overlay("rest_framework.response.Response")
class _Response:
    data: Any
    accepted_renderer: Any
    accepted_media_type: str
    renderer_context: dict[str, Any]

@overlay("rest_framework.views.APIView", "rest_framework.viewsets.ViewSetMixin")
class _View:
    request: Request
    args: tuple[Any, ...]
    kwargs: dict[str, Any]
    @classmethod
    def as_view(cls) -> Any: ...
    def get(self, request: Request): ...
    post = put = patch = delete = head = options = get

@closed
@overlay("rest_framework.viewsets.ViewSetMixin")
class _ViewSet:
    action: str
    action_map: dict[str, str]
    basename: str
    detail: bool
    def list(self, request: Request): ...
    create = retrieve = update = partial_update = destroy = list

@overlay("rest_framework.generics.GenericAPIView")
class _GenericView(Generic[Row, Rows, Serializer]):
    paginator: Any
    def get_object(self) -> Row: ...
    def get_queryset(self) -> Rows: ...
    def get_serializer_context(self) -> dict[str, Any]: ...
    def paginate_queryset(self) -> Any: ...
    @overload
    def get_serializer(self, *args: Any, many: Any, **kwargs: Any) -> Any: ...
    @overload
    def get_serializer(self, *args: Any, **kwargs: Any) -> Serializer: ...

@overlay("rest_framework.mixins.CreateModelMixin", "rest_framework.mixins.UpdateModelMixin")
class _Saving(Generic[Serializer]):
    def perform_create(self, serializer: Serializer): ...
    def perform_update(self, serializer: Serializer): ...

@overlay("rest_framework.mixins.DestroyModelMixin")
class _Destroying(Generic[Row]):
    def perform_destroy(self, instance: Row): ...

@overlay("rest_framework.fields.Field")
class _Field:
    context: dict[str, Any]
    parent: Any
    root: Any

@overlay("rest_framework.serializers.BaseSerializer")
class _BaseSerializer:
    instance: Any
    initial_data: Any
    validated_data: Any
    data: Any
    errors: Any
    def save(self) -> Any: ...

@overlay("rest_framework.serializers.Serializer")
class _Serializer:
    _declared_fields: dict[str, Any]
    validated_data: dict[str, Any]
    def get_fields(self) -> dict[str, Any]: ...
    def to_representation(self) -> dict[str, Any]: ...
    def to_internal_value(self) -> dict[str, Any]: ...
    def run_validation(self) -> Any: ...
    def validate(self, attrs: dict[str, Any]): ...
    def create(self, validated_data: dict[str, Any]): ...
    def update(self, instance, validated_data: dict[str, Any]): ...

@overlay("rest_framework.serializers.ModelSerializer")
class _ModelSerializer(Generic[Model, Saved]):
    Meta: Any
    def create(self) -> Model: ...
    def update(self, instance: Model) -> Model: ...
    @added
    def save(self, **kwargs: Any) -> Saved: ...

@overlay("rest_framework.test.APIClient")
class _Client:
    def request(self) -> Any: ...
    get = post = put = patch = delete = options = request
`,
};
