"""Two mistakes are left here for Taipan to find and fix."""

from orders import Customer, find_order


def describe(quantity: int | str | None) -> str:
    if quantity is None:
        return "nothing"
    if isinstance(quantity, int):
        return f"{quantity} items"
    return quantity.strip()


def greet(customer: Customer) -> str:
    return f"Hello, {customer.frist_name}!"


def print_receipt(number: int) -> None:
    order = find_order(number)
    print(order.total())


def send_reminder(recipient: Customer | None) -> None:
    print("Your basket is waiting")
