"""Customers and their orders."""

from dataclasses import dataclass


@dataclass
class Customer:
    first_name: str
    email: str


@dataclass
class Order:
    number: int
    prices: list[float]

    def total(self) -> float:
        """What the order costs, before shipping."""
        return sum(self.prices)


ORDERS: dict[int, Order] = {}


def find_order(number: int) -> Order | None:
    """The order with this number, if there is one."""
    return ORDERS.get(number)
