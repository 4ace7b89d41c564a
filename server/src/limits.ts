/** Every limit of the engine, each with its reason and its fallback. None depends on time or on the caller's depth. */

/**
 * The height of an expression's tree, which chains such as `a + b + …` and `a.b().c()…` reach without any nesting. It
 * keeps recursive walkers on the stack; CPython's compiler gives up at about the same height.
 * Past it, the expression is `Missing` and is reported as too complex.
 */
export const MAX_EXPRESSION_HEIGHT = 3200;

/**
 * How far the parser recurses into one expression or pattern. A prefix operator, `**`, `lambda` or `else` costs one
 * level and a bracket costs `BRACKET_NESTING_COST`, which allows 300 brackets to CPython's 200.
 * Past it, the expression is `Missing` and is reported as too complex.
 */
export const MAX_EXPRESSION_NESTING = 1200;
export const BRACKET_NESTING_COST = 4;

/** F-strings inside f-strings; CPython allows 150. Past it, the string is reported as too complex. */
export const MAX_FORMATTED_STRING_NESTING = 160;

/** Indented blocks inside one another; CPython allows 100. Past it, the block is empty and reported as too complex. */
export const MAX_BLOCK_NESTING = 120;

/**
 * A bracket is only known to be unclosed after reading on, perhaps to the end of the file. This is how many times over
 * a file may be reread for that, so that a file full of them is not quadratic. Past it, brackets end with their line.
 */
export const MAX_RESCANS_OF_FILE = 30;

/** How many open brackets a closing bracket of the wrong kind looks through. Past it, it closes the innermost. */
export const MAX_BRACKETS_CLOSED_AT_ONCE = 8;

/**
 * A source file's size on disk. A tree takes tens of times the memory of its text, and CPython needs gigabytes to
 * compile a file this large. Past it, the file is not read and is reported as too complex.
 */
export const MAX_FILE_MEGABYTES = 50;

/** The engine's stack, which holds several walks of the highest tree at once. Only the part that is used costs memory. */
export const STACK_MEGABYTES = 256;

/** The young generation, three semi-spaces. Twice Node's, so that more of a body's garbage dies before it is copied. */
export const YOUNG_GENERATION_MEGABYTES = 96;

/** How long an interpreter may take to say where its packages are. Past it, the next way to find one is tried. */
export const INTERPRETER_TIMEOUT_MS = 5000;
