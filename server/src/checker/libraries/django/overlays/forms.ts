import type { Overlay } from "../../overlays/overlay";
import { metaModelOf } from "../options";

export const FORMS: Overlay = {
  package: "django",
  computed: { Row: metaModelOf },
  stub: `
from collections.abc import Iterator
from typing import Any, Generic, TypeVar
from django.forms import BoundField, Media
from django.forms.models import ModelFormOptions
from django.forms.utils import ErrorDict

Row = TypeVar("Row")

@overlay("django.forms.forms.BaseForm")
class _Form:
    base_fields: dict[str, Any]
    declared_fields: dict[str, Any]
    fields: dict[str, Any]
    cleaned_data: dict[str, Any]
    initial: dict[str, Any]
    errors: ErrorDict
    _errors: ErrorDict
    data: Any
    files: Any
    prefix: Any
    def clean(self) -> dict[str, Any]: ...
    def __getitem__(self) -> BoundField: ...
    def __iter__(self) -> Iterator[BoundField]: ...

@overlay("django.forms.models.BaseModelForm")
class _ModelForm(Generic[Row]):
    _meta: ModelFormOptions
    instance: Row
    def save(self) -> Row: ...

# formset_factory and its kin make a subclass that has these.
@overlay("django.forms.formsets.BaseFormSet")
class _FormSet:
    form: Any
    extra: int
    can_order: bool
    can_delete: bool
    can_delete_extra: bool
    min_num: int
    max_num: int
    absolute_max: int
    validate_min: bool
    validate_max: bool
    renderer: Any

@overlay("django.forms.models.BaseInlineFormSet")
class _InlineFormSet:
    fk: Any

@overlay("django.forms.widgets.Widget")
class _Widget:
    attrs: dict[str, Any]
    media: Media
    def get_context(self) -> dict[str, Any]: ...
    def build_attrs(self) -> dict[str, Any]: ...
    def value_from_datadict(self) -> Any: ...

@overlay("django.forms.widgets.ChoiceWidget")
class _ChoiceWidget:
    def create_option(self) -> dict[str, Any]: ...
`,
};
