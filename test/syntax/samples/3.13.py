"""The forms that Python 3.9 to 3.13 added."""
type Pair[T: (int, str) = int, *Ts = *tuple[int], **P = [int]] = tuple[T, *Ts]
type type = type


@handlers[0].register or other
class Box[T](Base[T]):
    def put[U: int](self, *items: *Ts) -> Array[*Ts]:
        with (open(a) as b, c as d,):
            self.items = table[i := 0], {j := 1}
        with (a, b):
            pass
        for item in *a, *b:
            print(f"{item["key"]:{"<"}{width}} {f"{f"{1}"}"} {
                item  # a comment
            } {"\n".join(a)!s}")


def dispatch(command):
    try:
        pass
    except* OSError as errors:
        pass
    match command, *rest:
        case 0 | -1 | 1.5 + 2j | "a" "b" | b"c" | None | True | Color.RED:
            pass
        case [a, *_], (b, *c), (), (d):
            pass
        case {"key": value, Color.RED: _, **others} if value:
            pass
        case Point(1, y=[z] as pair) | geometry.Point(z, pair):
            pass
        case *first, last,:
            pass
        case _:
            pass
    match -command:
        case case: match = case
