# SYNTAX TEST "source.python" "What Taipan colours in Python source"

  reveal_type(total)
# ^^^^^^^^^^^ keyword.other.reveal.taipan
  print(reveal_locals())
#       ^^^^^^^^^^^^^ keyword.other.reveal.taipan
  my_reveal_type(total), self.reveal_type(total)
#    ^^^^^^^^^^^ - keyword.other.reveal.taipan
#                             ^^^^^^^^^^^ - keyword.other.reveal.taipan
  x = "reveal_type(x)"  # reveal_type(x)
#      ^^^^^^^^^^^ - keyword.other.reveal.taipan
#                         ^^^^^^^^^^^ - keyword.other.reveal.taipan

  x = f()  # taipan: ignore[union-attr, arg-type] for now
#            ^^^^^^^^^^^^^^ keyword.control.directive.taipan
#                           ^^^^^^^^^^ constant.language.code.taipan
#                                       ^^^^^^^^ constant.language.code.taipan
#                                                 ^^^^^^^ comment.line.number-sign.python - constant.language.code.taipan
  x = f()  # noqa  # type: ignore
#                    ^^^^^^^^^^^^ keyword.control.directive.taipan
  x = "# type: ignore"
#        ^^^^^^^^^^^^ - keyword.control.directive.taipan

  x = []  # type: list[int | None]  # pyright: ignore[reportAny]
#           ^^^^^ keyword.control.directive.taipan
#                 ^^^^ entity.name.type.taipan
#                          ^ keyword.operator.union.taipan
#                                                     ^^^^^^^^^ constant.language.code.taipan
  after = 1
# ^^^^^ - comment.line.number-sign.python
