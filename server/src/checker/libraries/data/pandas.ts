/** What pandas's source leaves unannotated or builds at run time. `pandas-stubs` says most of this in more detail. */
import { ANY } from "../../../types/create";
import { unionOf } from "../../../types/union";
import { chosenByData, labelledValue } from "../../leniency";
import { importedInstance } from "../imported";
import { type Overlay, sameAs } from "../overlays/overlay";

const REDUCTIONS = "max min median std var sem skew kurt quantile count first last nunique";

const TEXT_METHODS = `
  capitalize casefold center contains count decode encode endswith find findall fullmatch get index isalnum isalpha
  isascii isdecimal isdigit islower isnumeric isspace istitle isupper join len ljust lower lstrip match normalize pad
  removeprefix removesuffix repeat replace rfind rindex rjust rstrip slice slice_replace startswith swapcase title
  translate upper wrap zfill __getitem__`;

const DATE_PARTS = `
  date day day_of_week day_of_year dayofweek dayofyear days days_in_month daysinmonth end_time hour is_leap_year
  is_month_end is_month_start is_quarter_end is_quarter_start is_year_end is_year_start microsecond microseconds minute
  month nanosecond nanoseconds quarter qyear second seconds start_time time timetz week weekday weekofyear`;

const DATE_METHODS = `
  as_unit asfreq ceil day_name floor month_name round strftime to_period to_timestamp total_seconds tz_convert
  tz_localize`;

const OPERATORS = `
  __ne__ __lt__ __le__ __gt__ __ge__ __and__ __rand__ __or__ __ror__ __xor__ __rxor__ __add__ __radd__ __sub__ __rsub__
  __mul__ __rmul__ __truediv__ __rtruediv__ __floordiv__ __rfloordiv__ __mod__ __rmod__ __pow__ __rpow__`;

const IMPORTS = `
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Generic, Literal, Self, TypeVar, overload
from matplotlib.axes import Axes
from numpy import ndarray
from pandas import DataFrame, Index, Series
from pandas.core.groupby.generic import DataFrameGroupBy, SeriesGroupBy
`;

const SOURCE = `${IMPORTS}
from pandas.core.arrays.categorical import CategoricalAccessor
from pandas.core.indexes.accessors import CombinedDatetimelikeProperties
from pandas.core.indexing import _iLocIndexer, _LocIndexer
from pandas.core.resample import Resampler
from pandas.core.strings.accessor import StringMethods
from pandas.core.window import Expanding, ExponentialMovingWindow, Rolling
from pandas.plotting import PlotAccessor

Owner = TypeVar("Owner", covariant=True)
Values = TypeVar("Values")
Several = slice | list[Any] | range | Series | Index | ndarray

class Pandas(tuple[Any, ...]):
    def __getattr__(self, name: str, /) -> Any: ...

@overlay("pandas.core.generic.NDFrame")
class _Table:
    loc: _LocIndexer[Self]
    iloc: _iLocIndexer[Self]
    def rolling(self) -> Rolling[Self]: ...
    def expanding(self) -> Expanding[Self]: ...
    def ewm(self) -> ExponentialMovingWindow[Self]: ...
    def resample(self) -> Resampler[Self]: ...
    def shift(self) -> Self: ...
    @variant
    def to_json(self, path_or_buf: None = ...) -> str: ...
    @variant
    def to_json(self) -> None: ...

@overlay("pandas.core.frame.DataFrame")
class _Frame:
    index: Index
    columns: Index
    dtypes: Series
    plot: PlotAccessor
    @overload
    def __getitem__(self, key: str, /) -> Series: ...
    @overload
    def __getitem__(self, key: Several | DataFrame, /) -> Self: ...
    @overload
    def __getitem__(self, key: Any, /) -> Series | Self: ...
    def apply(self) -> Series | DataFrame: ...
    stack = apply
    @variant
    def mean(self, axis: int | str = ...) -> Series: ...
    @variant
    def mean(self) -> Any: ...
    ${sameAs("mean", "all any kurt max median min prod sem skew std sum var")}
    def itertuples(self) -> Iterator[Pandas]: ...

@overlay("pandas.core.series.Series")
class _Series(Generic[Values]):
    index: Index
    values: Values
    str: StringMethods[Series]
    dt: CombinedDatetimelikeProperties
    cat: CategoricalAccessor
    plot: PlotAccessor
    @overload
    def __getitem__(self, key: Several, /) -> Self: ...
    @overload
    def __getitem__(self, key: Any, /) -> Any: ...
    def sum(self) -> Any: ...
    ${sameAs("sum", "max min prod std var sem skew kurt")}
    def hist(self) -> Axes: ...

@overlay("pandas.core.series.Series")
class _SeriesOperators:
    @added
    @overload
    def __eq__(self, other: DataFrame, /) -> DataFrame: ...
    @overload
    def __eq__(self, other: Series | Index | ndarray | list[Any] | complex | str, /) -> Series: ...
    @overload
    def __eq__(self, other: Any, /) -> Series | DataFrame: ...
    ${sameAs("__eq__", OPERATORS)}

@overlay("pandas.core.frame.DataFrame")
class _FrameOperators:
    @added
    def __eq__(self, other: Any, /) -> Self: ...
    ${sameAs("__eq__", OPERATORS)}

@overlay("pandas.core.indexes.base.Index")
class _Index:
    str: StringMethods[Index]
    names: list[Any]
    @added
    def __eq__(self, other: Any, /) -> ndarray: ...
    ${sameAs("__eq__", "__ne__ __lt__ __le__ __gt__ __ge__")}

@overlay("pandas.core.indexing._LocIndexer", "pandas.core.indexing._iLocIndexer")
class _Indexer(Generic[Owner]):
    @added
    @overload
    def __getitem__(self, key: Several, /) -> Owner: ...
    @overload
    def __getitem__(self: _LocIndexer[DataFrame] | _iLocIndexer[DataFrame], key: tuple[Several, Several], /) -> Owner: ...
    @overload
    def __getitem__(self: _LocIndexer[DataFrame] | _iLocIndexer[DataFrame], key: tuple[Several, str | int], /) -> Series: ...
    @overload
    def __getitem__(self: _iLocIndexer[DataFrame], key: int | tuple[int, Several], /) -> Series: ...
    @overload
    def __getitem__(self: _LocIndexer[DataFrame], key: str | int | tuple[str | int, Several], /) -> Series | DataFrame: ...
    @overload
    def __getitem__(self, key: Any, /) -> Any: ...

@overlay("pandas.core.strings.accessor.StringMethods")
@closed
class _Text(Generic[Owner]):
    def strip(self) -> Owner: ...
    ${sameAs("strip", TEXT_METHODS)}
    def split(self) -> Owner | DataFrame: ...
    ${sameAs("split", "rsplit partition rpartition")}

@overlay("pandas.core.indexes.accessors.CombinedDatetimelikeProperties")
class _Dates:
    year: Series
    ${sameAs("year", DATE_PARTS)}
    tz: Any
    unit: str
    @added
    def normalize(self, *args: Any, **kwargs: Any) -> Series: ...
    ${sameAs("normalize", DATE_METHODS)}

@overlay(
    "pandas.core.indexes.accessors.CombinedDatetimelikeProperties",
    "pandas.core.indexes.accessors.DatetimeProperties",
    "pandas.core.indexes.accessors.TimedeltaProperties",
    "pandas.core.indexes.accessors.PeriodProperties",
    "pandas.core.accessor.PandasDelegate",
    "pandas.core.base.NoNewAttributesMixin",
)
@closed
class _Closed: ...

@overlay("pandas.core.arrays.categorical.CategoricalAccessor")
class _Categories:
    categories: Index
    ordered: bool
    @added
    def add_categories(self, *args: Any, **kwargs: Any) -> Series: ...
    ${sameAs("add_categories", "as_ordered as_unordered remove_categories remove_unused_categories rename_categories reorder_categories set_categories")}

@overlay(
    "pandas.core.window.rolling.Rolling",
    "pandas.core.window.expanding.Expanding",
    "pandas.core.window.ewm.ExponentialMovingWindow",
    "pandas.core.resample.Resampler",
)
class _Window(Generic[Owner]):
    def mean(self) -> Owner: ...
    ${sameAs("mean", `${REDUCTIONS} sum prod rank ffill bfill nearest asfreq interpolate transform`)}
    def apply(self) -> Series | DataFrame: ...
    ${sameAs("apply", "agg aggregate corr cov size ohlc")}

@overlay("pandas.core.groupby.groupby.GroupBy")
class _Groups(Generic[Owner]):
    def mean(self) -> Owner: ...
    ${sameAs("mean", "sum max min std var quantile shift ffill bfill pct_change sample")}
    def apply(self) -> Series | DataFrame: ...
    def cumcount(self) -> Series: ...
    ngroup = cumcount

@overlay("pandas.core.groupby.generic.DataFrameGroupBy")
class _FrameGroups:
    @overload
    def __getitem__(self, key: str, /) -> SeriesGroupBy: ...
    @overload
    def __getitem__(self, key: Several, /) -> DataFrameGroupBy: ...
    @overload
    def __getitem__(self, key: Any, /) -> SeriesGroupBy | DataFrameGroupBy: ...
    def transform(self) -> Series | DataFrame: ...
    agg = aggregate = transform

@overlay("pandas.core.groupby.generic.SeriesGroupBy")
class _SeriesGroups:
    def transform(self) -> Series: ...
    filter = transform
    def apply(self) -> Series | DataFrame: ...
    ${sameAs("apply", "agg aggregate describe")}

@overlay("pandas.plotting._core.PlotAccessor")
class _Plots:
    @overload
    def __call__(self, *args: Any, subplots: Literal[False] = ..., **kwargs: Any) -> Axes: ...
    @overload
    def __call__(self, *args: Any, **kwargs: Any) -> Any: ...
    ${sameAs("__call__", "area bar barh box density hexbin hist kde line pie scatter")}
`;

/** Whether or not the stubs are installed, an attribute that a class lacks is read from the data. */
const DATA_ATTRIBUTES = `${IMPORTS}
Labelled = TypeVar("Labelled")

@overlay("pandas.core.frame.DataFrame")
class _Frame:
    @added
    def __getattr__(self, name: str, /) -> Series: ...

@overlay("pandas.core.groupby.generic.DataFrameGroupBy")
class _FrameGroups:
    @added
    def __getattr__(self, name: str, /) -> SeriesGroupBy: ...

@overlay(
    "pandas.core.series.Series",
    "pandas.core.groupby.groupby.GroupBy",
    "pandas.core.resample.Resampler",
    "pandas.core.window.rolling.BaseWindow",
)
class _Labels(Generic[Labelled]):
    @added
    def __getattr__(self, name: str, /) -> Labelled: ...

@overlay("pandas._libs.tslibs.timedeltas.Timedelta")
class _Timedelta:
    components: Any
`;

export const PANDAS_OVERLAYS: readonly Overlay[] = [
  {
    package: "pandas",
    yieldsToStubs: true,
    stub: SOURCE,
    computed: {
      Values: (checker, { cls }) =>
        chosenByData(
          unionOf(
            ["numpy.ndarray", "pandas.Categorical"].map((name) => importedInstance(checker, cls.outerScope, name)),
          ),
        ),
    },
  },
  { package: "pandas", stub: DATA_ATTRIBUTES, computed: { Labelled: () => labelledValue(ANY) } },
];
