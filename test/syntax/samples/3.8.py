"""Every form that Python 3.8 has."""
import a.b.c, d as e
from . import f
from ...g.h import (i as j, k,)
from l import *

numbers = 0, 00, 1_000, 0xFF, 0o17, 0b1, 1., .5, 1e-3, 2j, 09.5, 123456789012345678901234567890, 1if a else 2
strings = 'a' "b", r'\n', b'\x00\377', Rb"\q", '\u00e9\U0001F600\x41\101\q\
', """one
two \""" '''""", u"🙂"
formatted = f"{a!r:>{b}.{c}} {{x}} {d=} {e != f} {(lambda: 1)()} {g['h']} \N{EM DASH}" rf'\{a}' "tail"
ﬁ = naïve = match = case = type = _ = print
match (a), b[c]
match[a]: int = type(a)


@a.b(c)
@d
class Shape(Base, *bases, metaclass=Meta, **options):
    sides: int = 0
    (name): str

    def area(self, a, /, b=1, *c: int, d, e: str = "", **f) -> "float":
        self.cache = total = -a ** -b * (c + d) // e % f @ a << 1 >> 2 & 3 | 4 ^ ~5
        total += yield
        yield from (yield a, *b) if a else () if b else c
        return total, *c


def outer(items):
    count = 0

    def inner():
        nonlocal count
        global numbers
        count = numbers = 1

    return (await each for each in items), inner


async def fetch(source):
    async with source as first, source as (second, *rest):
        async for each in first:
            if not each or each is not None and each not in rest < second <= 2:
                continue
            elif (size := len(each)) > 1: break
            else:
                if each: pass
        else:
            await first.close() ** 2
    return {**first, "a": 1}, {*rest, 1}, {a: b for a, b in first if a if b for c in a}, {a async for a in first}


def control(table):
    try:
        del table[1:2, ::3, ...], table.a, (b, [c]); assert table, "empty";
    except (A, B) as error:
        raise C from error
    except:
        raise
    else:
        print(*table, sep="", *table, **table)
    finally:
        sum(x for x in table)
    while table[:]:
        with (table), (a, b)[0]: pass
        [a, *b] = c, = \
            lambda x, *, y=1: x, lambda: (yield)
    else:
        return


def commented(
    first,  # type: int
    second=None,  # type: str
):
    # type: (...) -> bool
    return first == second
