"""Prints CPython's tree for each file named on stdin, one JSON line each, in the shape of server/src/syntax/tree.ts.

What CPython does not record, such as the span of an identifier, is left out. A file that it rejects gets null.
"""

import ast
import json
import re
import sys
import warnings

OPERATORS = dict(
    Add="+", Sub="-", Mult="*", Div="/", FloorDiv="//", Mod="%", Pow="**", MatMult="@", LShift="<<", RShift=">>",
    BitAnd="&", BitOr="|", BitXor="^", Not="not", USub="-", UAdd="+", Invert="~", And="and", Or="or", Eq="==",
    NotEq="!=", Lt="<", LtE="<=", Gt=">", GtE=">=", Is="is", IsNot="is not", In="in", NotIn="not in",
)

# CPython's class: our kind, then our fields, each with CPython's name for it where that differs.
PLAIN = dict(
    Name="Name text=id", Subscript="Subscript value index=slice", Slice="Slice lower upper step",
    BinOp="Binary left operator=op right", UnaryOp="Unary operator=op operand",
    BoolOp="Logical operator=op operands=values", IfExp="Conditional whenTrue=body test whenFalse=orelse",
    NamedExpr="Walrus target value", Starred="Starred value", Await="Await value", Yield="Yield value",
    YieldFrom="YieldFrom value", Tuple="Tuple elements=elts", ExtSlice="Tuple elements=dims",
    List="List elements=elts", Set="Set elements=elts", Expr="ExpressionStatement value",
    Assign="Assign targets value", AnnAssign="AnnotatedAssign target annotation value",
    AugAssign="AugmentedAssign target operator=op value", Return="Return value", Raise="Raise exception=exc cause",
    Assert="Assert test message=msg", Delete="Delete targets", Pass="Pass", Break="Break", Continue="Continue",
    While="While test body orElse=orelse", For="For target iterable=iter body orElse=orelse", With="With items body",
    Try="Try body handlers orElse=orelse finalBody=finalbody", ExceptHandler="ExceptHandler caught=type body",
    Match="Match subject cases", match_case="MatchCase pattern guard body", Module="Module body",
    MatchSequence="SequencePattern elements=patterns", MatchOr="OrPattern alternatives=patterns",
    MatchValue="ValuePattern value", MatchAs="CapturePattern pattern", MatchStar="StarPattern",
    comprehension="ComprehensionClause target iterable=iter conditions=ifs", Attribute="Attribute value",
    Call="Call callee=func", Lambda="Lambda body", Compare="Comparison left", MatchClass="ClassPattern cls",
    FunctionDef="FunctionDef decorators=decorator_list returns body", ClassDef="ClassDef decorators=decorator_list body",
    TypeAlias="TypeAlias value",
)
COMPREHENSIONS = dict(ListComp="list", SetComp="set", DictComp="dict", GeneratorExp="generator")
TYPE_PARAMETERS = dict(TypeVar="", TypeVarTuple="*", ParamSpec="**")


def name(text):
    return None if text is None else dict(text=text)


def dotted(text):
    return [name(part) for part in text.split(".")] if text else []


class Converter:
    def __init__(self, text):
        self.lines = re.findall(r"[^\r\n]*(?:\r\n?|\n)?", text)
        self.line_starts = [0]
        for line in self.lines:
            self.line_starts.append(self.line_starts[-1] + len(line.encode("utf-16-le")) // 2)
        self.has_spans = True

    def offset(self, line, column):
        return self.line_starts[line - 1] + len(self.before(line, column).encode("utf-16-le")) // 2

    def before(self, line, column):
        return self.lines[line - 1].encode()[:column].decode()

    def convert(self, node):
        if isinstance(node, list):
            return [self.convert(each) for each in node]
        if not isinstance(node, ast.AST):
            return node
        kind = type(node).__name__
        if kind in OPERATORS:
            return OPERATORS[kind]
        if kind == "Index":
            return self.convert(node.value)
        is_async = kind.startswith("Async")
        plain_kind = "Try" if kind == "TryStar" else kind.replace("Async", "")
        result = {}
        if plain_kind in PLAIN:
            result["kind"], *fields = PLAIN[plain_kind].split()
            for field in fields:
                result[field.split("=")[0]] = self.convert(getattr(node, field.split("=")[-1]))
        if plain_kind in ("For", "With", "FunctionDef"):
            result["isAsync"] = is_async
        for handler in result.get("handlers", []):
            handler["isStar"] = kind == "TryStar"
        result.update(self.other_fields(plain_kind, node))
        if self.has_spans and hasattr(node, "end_lineno"):
            # Only 3.8 leaves a trailing semicolon out of the compound statement that ends with it.
            rest_of_line = self.lines[node.end_lineno - 1].encode()[node.end_col_offset :]
            if sys.version_info >= (3, 9) or not rest_of_line.lstrip().startswith(b";"):
                result["end"] = self.offset(node.end_lineno, node.end_col_offset)
            if not result.get("decorators"):
                result["start"] = self.offset(node.lineno, node.col_offset)
        return result

    def other_fields(self, kind, node):
        convert = self.convert
        type_parameters = convert(getattr(node, "type_params", []))
        if kind == "Constant":
            return self.constant(node)
        if kind in ("JoinedStr", "TemplateStr"):
            # Before 3.12, positions inside f-strings are not reliable.
            had_spans, self.has_spans = self.has_spans, sys.version_info >= (3, 12)
            fields = convert(list(self.replacement_fields(node)))
            self.has_spans = had_spans
            return dict(kind="FormattedString", isTemplate=kind == "TemplateStr", fields=fields)
        if kind == "Attribute":
            return dict(name=name(node.attr))
        if kind == "Call":
            return dict(args=self.arguments(node.args, node.keywords))
        if kind == "Compare":
            return dict(links=[dict(operator=convert(o), right=convert(r)) for o, r in zip(node.ops, node.comparators)])
        if kind == "Dict":
            return dict(kind=kind, entries=[dict(key=convert(k), value=convert(v)) for k, v in zip(node.keys, node.values)])
        if kind in COMPREHENSIONS:
            key, element = (node.key, node.value) if kind == "DictComp" else (None, node.elt)
            return dict(kind="Comprehension", form=COMPREHENSIONS[kind], key=convert(key), element=convert(element),
                        clauses=convert(node.generators))
        if kind == "comprehension":
            return dict(isAsync=bool(node.is_async))
        if kind == "Lambda":
            return dict(parameters=self.parameters(node.args))
        if kind == "FunctionDef":
            return dict(name=name(node.name), parameters=self.parameters(node.args), typeParameters=type_parameters)
        if kind == "ClassDef":
            return dict(name=name(node.name), args=self.arguments(node.bases, node.keywords), typeParameters=type_parameters)
        if kind == "TypeAlias":
            return dict(name=name(node.name.id), typeParameters=type_parameters)
        if kind in TYPE_PARAMETERS:
            return dict(star=TYPE_PARAMETERS[kind], name=name(node.name), bound=convert(getattr(node, "bound", None)),
                        defaultValue=convert(getattr(node, "default_value", None)))
        if kind in ("Global", "Nonlocal"):
            return dict(kind=kind, names=[name(each) for each in node.names])
        if kind == "Import":
            return dict(kind=kind, modules=[dict(module=dict(parts=dotted(a.name)), alias=name(a.asname)) for a in node.names])
        if kind == "ImportFrom":
            names = [dict(name=name(a.name), alias=name(a.asname)) for a in node.names if a.name != "*"]
            return dict(kind=kind, module=dict(level=node.level, parts=dotted(node.module)), isStar=not names, names=names)
        if kind == "If":
            return self.branches(node)
        if kind == "withitem":
            return dict(manager=convert(node.context_expr), target=convert(node.optional_vars))
        if kind in ("ExceptHandler", "MatchAs", "MatchStar"):
            return dict(target=name(node.name))
        if kind == "MatchSingleton":
            return dict(kind="ValuePattern", value=dict(kind="Constant", value=str(node.value)))
        if kind == "MatchMapping":
            entries = [dict(key=convert(k), pattern=convert(p)) for k, p in zip(node.keys, node.patterns)]
            return dict(kind="MappingPattern", entries=entries, rest=name(node.rest))
        if kind == "MatchClass":
            pairs = [(None, each) for each in node.patterns] + list(zip(node.kwd_attrs, node.kwd_patterns))
            return dict(args=[dict(name=name(keyword), pattern=convert(pattern)) for keyword, pattern in pairs])
        assert kind in PLAIN, kind
        return {}

    def constant(self, node):
        value = node.value
        if isinstance(value, (str, bytes)):
            result = dict(kind="String", isBytes=isinstance(value, bytes))
            # The parser leaves \N{NAME} undecoded.
            if not any("\\N{" in line for line in self.lines[node.lineno - 1 : node.end_lineno]):
                result["value"] = value.decode("latin-1") if result["isBytes"] else value
            return result
        if value is None or value is ... or isinstance(value, bool):
            return dict(kind="Constant", value="..." if value is ... else str(value))
        form = type(value).__name__
        written = hex(value) if form == "int" else repr(value.imag if form == "complex" else value)
        return dict(kind="Number", form=form, number=written.replace("inf", "Infinity"))

    def replacement_fields(self, string):
        for part in string.values if string else []:
            if not isinstance(part, ast.Constant):
                yield part.value
                yield from self.replacement_fields(part.format_spec)

    def arguments(self, positional, keywords):
        items = [("*", None, each.value) if isinstance(each, ast.Starred) else ("", None, each) for each in positional]
        items += [("" if each.arg else "**", each.arg, each.value) for each in keywords]
        items.sort(key=lambda item: (item[2].lineno, item[2].col_offset))
        return [dict(star=star, name=name(keyword), value=self.convert(value)) for star, keyword, value in items]

    def parameters(self, args):
        positional = [("positionalOnly", each) for each in args.posonlyargs] + [("standard", each) for each in args.args]
        defaults = [None] * (len(positional) - len(args.defaults)) + args.defaults
        items = [(mode, each, default) for (mode, each), default in zip(positional, defaults)]
        items.append(("variadic", args.vararg, None))
        items += [("keywordOnly", each, default) for each, default in zip(args.kwonlyargs, args.kw_defaults)]
        items.append(("keywords", args.kwarg, None))
        return [
            dict(mode=mode, name=name(each.arg), annotation=self.convert(each.annotation), defaultValue=self.convert(default))
            for mode, each, default in items
            if each
        ]

    def branches(self, node):
        branches = []
        while True:
            branches.append(dict(test=self.convert(node.test), body=self.convert(node.body)))
            rest = node.orelse
            if not (rest and self.lines[rest[0].lineno - 1].lstrip().startswith("elif")):
                return dict(kind="If", branches=branches, orElse=self.convert(rest))
            node = rest[0]


def tree_of(path):
    try:
        with open(path, encoding="utf-8-sig", newline="") as file:
            text = file.read()
        compile(text, path, "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return None
    return Converter(text).convert(ast.parse(text))


warnings.simplefilter("ignore")
sys.setrecursionlimit(10_000)
for path in sys.stdin.read().splitlines():
    print(json.dumps(tree_of(path)))
