/** Notebooks as lists of cells, which IPython runs with no `NameError` or `SyntaxError`. */
export const RUNNABLE_NOTEBOOKS = [
  ...["ls", "pwd", "ls -la", "who", "env", "cd ..", "cd ."].map((magic) => [magic]),
  ["    if True:\n        a = 1\n    b = a", "b"],
  [">>> def f():\n...     return 1\n...\n>>> a = f()", "a"],
  ["In [1]: if True:\n   ...:     a = 1", "a"],
  ["%run helpers.py", "from_helpers"],
  ["run helpers.py", "from_helpers"],
  ["%%bash --out o --err e\necho it is", "o, e"],
  ["%time for i in [1]: a = i", "if True:\n    %time b = 1\n    c = b", "c"],
];
