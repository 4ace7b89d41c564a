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
const STACK_MEGABYTES = 256;

/** The young generation, three semi-spaces, whatever Node's default. Twice this is no faster, and half is slower. */
const YOUNG_GENERATION_MEGABYTES = 48;

export const THREAD_LIMITS = { stackSizeMb: STACK_MEGABYTES, maxYoungGenerationSizeMb: YOUNG_GENERATION_MEGABYTES };

/** Code caches of a few megabytes each, one for each bundle, release and Node. Past it, the oldest are removed. */
export const MAX_CODE_CACHES = 8;

/** Node reserves this much for itself and the engine's thread, and aborts if `ulimit -v` allows less. Then a clear error. */
export const MIN_ADDRESS_SPACE_MEGABYTES = 1550;

/** Each thread of a check warms up and reads its imports anew. With less source than this for each, fewer are started. */
export const SOURCE_MEGABYTES_PER_JOB = 6;

/** Each thread holds its own copy of what it reads. More than this are started only when `--jobs` asks. */
export const MAX_DEFAULT_JOBS = 4;

/** How long an interpreter may take to say where its packages are. Past it, the next way to find one is tried. */
export const INTERPRETER_TIMEOUT_MS = 5000;

/** A larger program is no wrapper script, and is not read for the interpreter that it starts. */
export const MAX_WRAPPER_KILOBYTES = 64;

/** A name with fewer bindings has them searched each time. With more, that would be quadratic, so answers are kept. */
export const MIN_REMEMBERED_BINDINGS = 32;

/** Bodies whose steps, events and uses are kept. So few die young, unseen by the collector. Past it, they are read anew. */
export const MAX_RECENT_BODIES = 32;

/** Queries inside one another on the native stack. Past it, they go on from a work list, with the same answers. */
export const MAX_NESTED_QUERIES = 200;

/**
 * Expressions inferred and types compared by one body check or query, at least and for each character of its code.
 * Real code takes under a hundredth of it. Past it, the body is reported as too complex, and a summary is `Unknown`.
 */
export const MAX_STEPS = 1_000_000;
export const MAX_STEPS_PER_CHARACTER = 50;

/** Members and relations looked up inside one another, which only a recursion without end reaches. As `MAX_STEPS`. */
export const MAX_NESTED_LOOK_UPS = 500;

/** Rounds of replacing a recursive alias by its value in one go, which only `type A = A | int` uses up. Then `Unknown`. */
export const MAX_ALIAS_EXPANSIONS = 8;

/** Finding arms that are equal without being identical is quadratic. In a larger union they are left as repeats. */
export const MAX_STRUCTURAL_ARMS = 64;

/** A longer tuple display is a table, not a record, and is typed as `tuple[X, ...]`. */
export const MAX_TUPLE_LENGTH = 256;

/** Recursive protocols and aliases compared inside one another. Past it, the innermost pair is taken to match. */
export const MAX_RELATION_DEPTH = 24;

/** Inferred return types followed inside one another, as functions may return each other. Past it, they match and print as `...`. */
export const MAX_NESTED_INFERRED_RETURNS = 2;

/** Calls that no statement makes, such as a `__get__` that needs a `__get__`, inside one another. Then `Unknown`. */
export const MAX_IMPLICIT_CALLS = 16;

/** Combinations of union arms tried against a set of overloads. Past it, the call matches none. */
export const MAX_ARGUMENT_EXPANSIONS = 256;

/** Branches of a join that are remembered, for a later test to tell apart. A wider join keeps only its result. */
export const MAX_CORRELATED_BRANCHES = 8;

/** Places that such a join may hold. Each test brings them into the next join, so a chain of them would be quadratic. */
export const MAX_CORRELATED_PLACES = 32;

/** Statements in a function that may narrow its arguments. A longer one proves nothing, and is not read for it. */
export const MAX_HELPER_STATEMENTS = 30;

/** Steps in a function that a call is followed into. A longer one gives what it gives for any arguments. */
export const MAX_FOLLOWED_STEPS = 60;

/** Calls followed inside one another. The depth is part of each answer's key. Past it, a call is not followed. */
export const MAX_CALL_DEPTH = 3;

/** How deeply the type of an argument may nest and still be followed into a function. A deeper one is `Unknown` there. */
export const MAX_GIVEN_TYPE_DEPTH = 5;

/** A dict with more literal keys is a table, not a record, and has one type for all its values. */
export const MAX_RECORD_KEYS = 256;

/** Records that stay apart in a union, for a test of one key to choose among. More are merged into one. */
export const MAX_RECORD_ARMS = 4;

/** Stores into one container, in one body, whose types are worked out. The rest put in `Unknown`. */
export const MAX_STORES_FOLLOWED = 100;

/** Functions that are read to learn what one call may write. Past it, the rest of its effects are unknown. */
export const MAX_FUNCTIONS_FOR_EFFECTS = 24;

/** Calls and assignments between an extended fact and its use that are looked at. Past it, the fact has ended. */
export const MAX_EVENTS_LOOKED_AT = 200;

/** Branches of one `if` whose ends are joined at once. The rest are joined first, so a long chain is not quadratic. */
export const MAX_BRANCHES_JOINED_AT_ONCE = 32;

/**
 * Steps in a body whose summaries also follow the tests that bear on a place only through other places. Each attribute
 * that a huge function assigns would otherwise run all of it. Past it, a summary may be wider than the body check finds.
 */
export const MAX_STEPS_FULLY_SLICED = 80;

/** Rounds of a loop in which a type may still nest deeper, and how deep. Past either, `Unknown` stands for the rest. */
export const ROUNDS_BEFORE_WIDENING = 3;
export const MAX_LOOP_TYPE_DEPTH = 8;

/** Rounds of a loop in all. Past it, the last round's findings stand. */
export const MAX_LOOP_ROUNDS = 16;

/** Choices among the constraints of the type variables in scope. Past it, a body is checked with the variables as they are. */
export const MAX_CONSTRAINT_CHOICES = 16;

/** The files followed to learn which of its submodules a package imports. Past it, the package may import any. */
export const MAX_LOADED_MODULES = 100;

/** Files of the workspace that are searched for a name to import, shallowest first. Deeper ones are not suggested. */
export const MAX_SKIMMED_FILES = 5000;

/**
 * Public modules of one installed package that are searched for a name to import, shallowest first: for a package that
 * the project declares or imports, and for any other. The first search waits for them. Deeper ones are not suggested.
 */
export const MAX_SKIMMED_LIBRARY_FILES = { used: 400, other: 25 } as const;

/** Characters of a signature, a type or a check beside a completion's label. The rest is cut; the details show it all. */
export const MAX_COMPLETION_DETAIL_LENGTH = 60;

/** Letters to type before completions search the packages that the project does not use. Fewer match too much. */
export const MIN_LETTERS_TO_SEARCH_ENVIRONMENT = 3;

/** Functions through which `**kwargs` is followed to complete a keyword. Those further on offer none. */
export const MAX_FUNCTIONS_FOLLOWED_FOR_KEYWORDS = 12;

/** Files whose use of a member counts towards its rank among completions, nearest first. The first list waits for them. */
export const MAX_NEIGHBOURING_FILES = 100;

/** Tokens beside the cursor that are compared with those beside a word's other uses. A longer match counts no more. */
export const MAX_TOKENS_COMPARED = 16;

/** Files of a project that are searched for what they put on other files' classes, shallowest first. Deeper ones add nothing. */
export const MAX_INDEXED_FILES = 30_000;

/** Overloads of a function for which it is kept which ones match which arguments. Fewer are as quickly tried again. */
export const MIN_REMEMBERED_OVERLOADS = 4;

/** Edited files that the project index searches one by one. With more, its table is made again. */
export const MAX_FILES_OUTSIDE_KEY_TABLE = 32;

/** All projects' caches together. Past it, those that were used longest ago are removed. */
export const MAX_CACHE_MEGABYTES = 500;

/** States of one project that the cache keeps, for going back to a branch or undoing an edit. Older ones are removed. */
export const MAX_CACHED_STATES = 5;

/** Runs whose results one state holds. Past it, the smaller half are checked again, together. */
export const MAX_CACHED_RUNS = 24;

/** A check of a few files of a large project, as in a commit hook, is stored only if more files than this have changed. */
export const MAX_UNSTORED_CHANGES = 20;

/** File systems round times by up to this, so a file that was changed so shortly before a run is compared by its text. */
export const FILE_TIME_PRECISION_MILLISECONDS = 2000;

/** A half-written cache file of this age was left by a run that was killed, and is removed. */
export const ABANDONED_FILE_MINUTES = 10;

/** Names that one list of completions offers to import, and literal values that it offers. The best come first. */
export const MAX_IMPORT_COMPLETIONS = 40;
export const MAX_LITERAL_COMPLETIONS = 1000;

/** Functions that use an attribute with no test, before its initial `None` is taken for set-up. With fewer, each is reported. */
export const MIN_TRUSTING_FUNCTIONS = 3;

/** Statements under `except AttributeError` that only find out what a library has. A longer block is checked as usual. */
export const MAX_PROBING_STATEMENTS = 2;

/** Attributes that a class starts as `None`, before it is taken to be set up in stages. With fewer, each is reported. */
export const MIN_STAGED_ATTRIBUTES = 3;

/** Different types that subclasses or other files supply for one attribute. Every use tries each, so past it, `Unknown`. */
export const MAX_ALTERNATIVES = 12;

/** Characters after an f-string's expression that are searched for its format. A longer one is not checked. */
export const MAX_FORMAT_SPECIFICATION_LENGTH = 100;

/** How much of a type is printed. The rest is `...`. */
export const MAX_PRINTED_DEPTH = 12;
export const MAX_PRINTED_ARMS = 40;

/** Arms of a union that a message about overloads spells out. */
export const MAX_ARMS_IN_SENTENCE = 5;

/** Calls that the editor reads to type an unannotated parameter. Each may cost a run of its body; later ones are not heard. */
export const MAX_CALLERS_READ = 12;

/** Files whose traces are kept between an editor's questions. A trace is larger than its tree, and is cheap to make again. */
export const MAX_TRACED_FILES = 4;

/** Operands that a fix may move into variables, to keep them ahead of a check. Past it, that fix is not offered. */
export const MAX_BOUND_OPERANDS = 2;

/** The copies of a statement that a fix may write, one for each set of arms. With more, the fix is not offered. */
export const MAX_SPLIT_BRANCHES = 3;

/** Folders above a test that are searched for a `conftest.py`. A fixture from further up gives its parameter no type. */
export const MAX_CONFTEST_LEVELS = 8;

/** Workspace symbols that one search gives, more than an editor's list can usefully show. Typing more narrows it. */
export const MAX_WORKSPACE_SYMBOLS = 500;

/** Characters of code that a hover or a message quotes. Parts of a longer expression give way to `…`. */
export const MAX_EXCERPT_LENGTH = 48;

/** Characters of a type that a hover spells out. In a longer one, aliases keep the names that the annotation gave them. */
export const MAX_EXPANDED_TYPE_LENGTH = 160;

/** Characters of a hover's first block, about a screenful. Past it, inner brackets are emptied and overloads are counted. */
export const MAX_HOVERED_TYPE_LENGTH = 800;

/** Paths, reasons and places of origin that are listed. The nearest are kept, since no one reads a longer list. */
export const MAX_LISTED_PATHS = 6;
export const MAX_LISTED_REASONS = 12;
export const MAX_LISTED_ORIGINS = 3;

/** Members of an enum that a hover lists, about two lines. Past it, hover names the enum and the members ruled out. */
export const MAX_LISTED_ENUM_MEMBERS = 8;

/** A longer type in an inlay hint pushes the code off the screen, so it is cut. The hover has it whole. */
export const MAX_HINT_LENGTH = 48;

/** Diagnostics in one selection that get fixes. Each costs a few rechecks, and a longer menu helps nobody. */
export const MAX_DIAGNOSTICS_FIXED_AT_ONCE = 8;

/** Other files that are rechecked to verify a change to a declaration. Past it, a fix is not offered, and a rename is not rechecked. */
export const MAX_FILES_RECHECKED_FOR_FIX = 40;

/** Optional values in a display or a call that are tried as the cause of its finding. The rest get no guard. */
export const MAX_GUESSED_VALUES = 4;

/** The separate checks that one fix may add for the uses of one value. With more, it mends only those near the cursor. */
export const MAX_CHECKS_IN_FIX = 3;

/** The findings of a body, nearest first, that are searched for further uses of a value. The rest are left to another fix. */
export const MAX_FINDINGS_SEARCHED_FOR_FIX = 40;

/** Branches that one fix adds to a `match`. With more missing, a wildcard was more likely meant, and none is offered. */
export const MAX_ADDED_CASES = 30;

/** Corrections offered for one mistake, and words and imports whose types are tried against it. The likeliest are kept. */
export const MAX_SUGGESTIONS = 3;
export const MAX_WORDS_TRIED = 12;
export const MAX_IMPORTS_TRIED = 6;

/** A shorter word is a slip away from a built-in or an importable name by chance, so that alone suggests neither. */
export const MIN_TELLING_WORD_LENGTH = 5;

/** A plain word that more standard modules define is suggested as an import only if published code imports it. */
export const MAX_MODULES_SHARING_A_WORD = 2;

/** Letters that a word must have to be taken for the start of a longer one. A shorter word starts too many. */
export const MIN_SHORTENED_WORD_LENGTH = 3;

/** Diagnostics of one file whose messages get a guess and places of origin. Later ones still get their quick fixes. */
export const MAX_ADVISED_DIAGNOSTICS = 250;

/** The longest line that a refactoring writes before it wraps: Black's and Ruff's default. */
export const FORMATTED_LINE_LENGTH = 88;

/** Rechecks spent on finding which of a file's functions can be annotated. Those still in doubt are left as they are. */
export const MAX_ANNOTATION_TRIALS = 7;

/** Modules offered as the place to move a definition to. A longer menu is slower to read than moving it by hand. */
export const MAX_MOVE_TARGETS = 20;

/** Functions that one edit may change and still have parsed alone. Past it, the whole file is parsed. */
export const MAX_FUNCTIONS_REPARSED = 8;

/** How often the answers about replaced code are swept out. A sweep goes through all that the checker holds. */
export const GRAFTS_PER_SWEEP = 100;

/** Edits that are grafted into one tree. A sweep misses a little, so the next reads the file afresh, which frees that. */
export const MAX_GRAFTS = 10_000;

/** Answers that an edit works out again at once, in the hope that they are the same. The readers of the rest are rechecked. */
export const MAX_ANSWERS_RETRIED = 200;

/** How long a chain of answers is followed to one that an edit has outdated. Past it, they count as changed. */
export const MAX_RETRY_DEPTH = 200;

/**
 * How much code a baseline entry quotes, not counting layout. More would let distant edits bring a diagnostic back.
 * It is part of the stored format: a change needs a new version.
 */
export const BASELINE_SOURCE_LENGTH = 100;

/** Text that is read for one such quote. A longer node counts as too long unread, so a huge display is not read again for each item. */
export const MAX_BASELINE_SCANNED_LENGTH = 4000;
