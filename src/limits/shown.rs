//! Limits on what a page shows. They never affect what is computed.

/// States of any machine that is drawn.
pub const DRAWN_STATES: usize = 300;

/// Whether a drawing of this size is legible and quick enough to lay out. `arrows` excludes loops.
pub fn is_drawable(states: usize, arrows: usize) -> bool {
    let sparse = arrows * 2 <= states * 3;
    let legible = arrows <= (3 * states + 16).min(120);
    legible && states <= 40 || sparse && states <= DRAWN_STATES
}

/// Whether a drawing would have too many crossings to be read. `links` counts the pairs of
/// different states that an arrow joins, in either direction.
pub fn is_tangled(states: usize, links: usize) -> bool {
    // A tree needs one link for each state, and each link beyond those may have to cross others.
    links > states + 18 || links > 3 * states
}

/// Arrows into the dead state, above which a computed figure leaves it out.
pub const DEAD_ARROWS: usize = 10;

/// Bytes, roughly, of the DOT file of a machine that is too large to draw.
pub const DOT_BYTES: usize = 4_000_000;

/// Symbols in the alphabet of a machine or a step that is shown, since tables have a column for
/// each.
pub const SYMBOLS: usize = 256;

/// Lines of an arrow's label.
pub const LABEL_LINES: usize = 8;

/// Signs (printed symbols and operators) of an expression displayed on its own, such as an input or
/// an answer.
pub const REGEX_SIGNS: usize = 4000;

/// Signs of an expression in a line of working.
pub const WORKING_SIGNS: usize = 240;

/// Signs of an expression on an arrow.
pub const LABEL_SIGNS: usize = 60;

/// Symbols of a word.
pub const WORD_SYMBOLS: usize = 40;

/// Characters of a set of states that `subset` writes out in a cell. A row's own set may be three
/// times as wide.
pub const SET_WIDTH: usize = 36;

/// States in the table of pairs of `minimize`. A larger one does not fit a page.
pub const PAIR_TABLE_STATES: usize = 14;

/// Sub-expressions that `thompson` draws.
pub const THOMPSON_PARTS: usize = 24;

/// States of the machine for one such sub-expression.
pub const THOMPSON_PART_STATES: usize = 60;

/// States of the GNFA of `eliminate`.
pub const GNFA_STATES: usize = 42;

/// Updates after which `eliminate` shows no further round.
pub const ELIMINATE_UPDATES: usize = 256;

/// Updates after which `eliminate` and `arden` print no further round on paper. Nor is a round
/// printed that has more by itself, unless it is the first.
pub const PRINTED_UPDATES: usize = 24;

/// Useful states, and arrows between them with loops counted, of a machine that `kleene`,
/// `eliminate` and `arden` work out unasked.
pub const SOLVED_STATES: usize = 12;
pub const SOLVED_ARROWS: usize = 36;

/// Symbols of a larger machine's expression that is shown whole outside the fold: about half a page.
pub const SOLVED_SYMBOLS: usize = 500;

/// Rounds of `eliminate` that each get a figure. With more, only the first and the last few do.
pub const DRAWN_ROUNDS: usize = 4;

/// Rows and columns of each table of `kleene`.
pub const KLEENE_SIDE: usize = 8;

/// Cells after which `kleene` shows no further table. Six states fit.
pub const KLEENE_CELLS: usize = 220;

/// States that `distinguish` compares when a machine has too many to compare every pair.
pub const DISTINGUISH_SAMPLE: usize = 12;

/// Positions in all the runs of one `trace`.
pub const TRACE_POSITIONS: usize = 256;

/// Bytes of code that is highlighted. The highlighter's time can grow faster than the text.
pub const HIGHLIGHTED_BYTES: usize = 100_000;

/// Bytes in a line of such code.
pub const HIGHLIGHTED_LINE_BYTES: usize = 1_000;

/// Moves in the label of one arrow.
pub const STACKED_MOVES: usize = 16;
/// Alternatives of one variable.
pub const ALTERNATIVES: usize = 24;
/// Symbols in the rules of a grammar that a reader can run words on.
pub const RUNNABLE_GRAMMAR: usize = 10_000;
/// Nodes of a parse tree.
pub const TREE_NODES: usize = 150;
/// Leaves of a parse tree.
pub const TREE_LEAVES: usize = 32;
/// Symbols of the word in a CYK table.
pub const CYK_SYMBOLS: usize = 16;
/// Rounds of `first-follow`.
pub const ROUNDS: usize = 6;
/// Cells of a stack.
pub const STACK_CELLS: usize = 10;
/// Cells of a tape on each side of the head.
pub const TAPE_REACH: usize = 10;
/// Configurations of one run of a PDA or a Turing machine.
pub const RUN_CONFIGURATIONS: usize = 64;

/// The configurations that are cut from the middle of a run of `steps` steps.
pub fn skipped_configurations(steps: usize) -> std::ops::Range<usize> {
    match steps >= RUN_CONFIGURATIONS {
        true => RUN_CONFIGURATIONS / 2..steps + 1 - RUN_CONFIGURATIONS / 8,
        false => 0..0,
    }
}

/// The size of a sketch, which has no table to give way to.
pub const SKETCH_STATES: usize = 40;
pub const SKETCH_ARROWS: usize = 120;

/// The columns of a table of work, with as many rows, that is shown on the way to a later step.
pub const WORKED_COLUMNS: usize = 24;
