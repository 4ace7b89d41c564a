import type { Overlay } from "../overlays/overlay";

export const SQLALCHEMY_OVERLAY: Overlay = {
  package: "sqlalchemy",
  stub: `
from typing import Any, Generic, TypeVar
from sqlalchemy import ColumnExpressionArgument, Engine, Table, UnaryExpression

Row = TypeVar("Row")

# SQL takes a column of any type for a condition.
Condition = ColumnExpressionArgument[Any]

@overlay("sqlalchemy.orm.decl_api.DeclarativeBase")
class _Base:
    __table__: Table

@overlay("sqlalchemy.orm.query.Query")
class _Query(Generic[Row]):
    def get(self) -> Row | None: ...
    def first(self) -> Row | None: ...
    def one_or_none(self) -> Row | None: ...
    def one(self) -> Row: ...
    def all(self) -> list[Row]: ...
    def filter(self, *criterion: Condition): ...
    where = filter
    def limit(self, limit: Any): ...
    def offset(self, offset: Any): ...
    def from_statement(self, statement: Any): ...

@overlay("sqlalchemy.sql.selectable.Select")
class _Select:
    def where(self, *whereclause: Condition): ...
    def filter(self, *criteria: Condition): ...

@overlay("sqlalchemy.engine.result.ScalarResult")
class _Scalars(Generic[Row]):
    def all(self) -> list[Row]: ...
    fetchall = all

# A session declares this class as the result of every statement, though one that writes gives a CursorResult.
@overlay("sqlalchemy.engine.result.Result")
class _Result:
    rowcount: int
    lastrowid: Any
    inserted_primary_key: Any

# Version 2.1 declares a second result for these, which order_by is not declared to take.
@overlay("sqlalchemy.sql._elements_constructors")
class _Orderings:
    def desc() -> UnaryExpression[Any]: ...
    asc = nulls_first = nulls_last = desc

@overlay("sqlalchemy.orm.session.Session", "sqlalchemy.orm.scoping.scoped_session")
class _Session:
    bind: Engine

@overlay("sqlalchemy.sql.functions.count")
class _Count:
    def __init__(self, expression: Any): ...
`,
};

export const FLASK_SQLALCHEMY_OVERLAY: Overlay = {
  package: "flask_sqlalchemy",
  stub: `
from collections.abc import Iterator
from typing import Generic, Self, TypeVar
from flask_sqlalchemy.pagination import Pagination
from sqlalchemy.orm import DeclarativeBase, Query

Row = TypeVar("Row")

# Projects name it in place of db.Model, for the sake of type checkers.
@overlay("flask_sqlalchemy.model.Model")
class _Model(DeclarativeBase): ...

@overlay("flask_sqlalchemy.query.Query")
class _Query(Query[Row], Generic[Row]):
    def get_or_404(self) -> Row: ...
    first_or_404 = one_or_404 = get_or_404
    def paginate(self) -> Pagination[Row]: ...

@overlay("flask_sqlalchemy.pagination.Pagination")
class _Pagination(Generic[Row]):
    items: list[Row]
    def __iter__(self) -> Iterator[Row]: ...
    def next(self) -> Self: ...
    prev = next
`,
};
