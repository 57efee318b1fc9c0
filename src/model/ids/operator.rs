//! The table of operators, which Unicode calls ideographic description characters.

use super::layout::Side::{Bottom, Left, Right, Top};
use super::layout::{Axis, Layout, Side, Walls};

/// The operator that takes its second operand out of its first.
pub const SUBTRACTION: char = '㇯';
/// The operator that mirrors its operand.
pub const MIRRORED: char = '⿾';
/// The operator that turns its operand upside down.
pub const ROTATED: char = '⿿';
/// The operator that says that the real part is only roughly like its operand.
pub const ROUGHLY: char = '〾';

/// Every operator, in the order in which `--help` lists them.
pub static OPERATORS: &[Operator] = &[
    Operator::new('⿰', "lr", 2, Layout::Sequence(Axis::X), "X left of Y"),
    Operator::new('⿱', "tb", 2, Layout::Sequence(Axis::Y), "X above Y"),
    Operator::new('⿲', "lcr", 3, Layout::Sequence(Axis::X), "left, centre and right"),
    Operator::new('⿳', "tcb", 3, Layout::Sequence(Axis::Y), "top, centre and bottom"),
    Operator::new('⿴', "enclose", 2, enclosure(&[Left, Top, Right, Bottom]), "X all around Y"),
    Operator::new('⿵', "wrapu", 2, enclosure(&[Left, Top, Right]), "X around Y from above"),
    Operator::new('⿶', "wrapd", 2, enclosure(&[Left, Right, Bottom]), "X around Y from below"),
    Operator::new('⿷', "wrapl", 2, enclosure(&[Left, Top, Bottom]), "X around Y from the left"),
    Operator::new('⿸', "wrapul", 2, enclosure(&[Left, Top]), "X around Y from the upper left"),
    Operator::new('⿹', "wrapur", 2, enclosure(&[Top, Right]), "X around Y from the upper right"),
    Operator::new('⿺', "wrapll", 2, enclosure(&[Left, Bottom]), "X around Y from the lower left"),
    Operator::new('⿻', "overlap", 2, Layout::Overlay, "X overlaid with Y"),
    Operator::new('⿼', "wrapr", 2, enclosure(&[Top, Right, Bottom]), "X around Y from the right"),
    Operator::new('⿽', "wraplr", 2, enclosure(&[Right, Bottom]), "X around Y from the lower right"),
    Operator::new(SUBTRACTION, "subtract", 2, Layout::Subtraction, "X without Y"),
    Operator::new(MIRRORED, "mirror", 1, Layout::Mirror, "X mirrored"),
    Operator::new(ROTATED, "rotate", 1, Layout::HalfTurn, "X turned half round"),
    Operator::new(ROUGHLY, "variant", 1, Layout::Variation, "roughly X"),
];

const fn enclosure(sides: &[Side]) -> Layout {
    Layout::Enclosure(Walls::on(sides))
}

/// An operator of an IDS, and all that it means.
#[derive(Debug, PartialEq, Eq)]
pub struct Operator {
    pub character: char,
    /// The name that a pattern may use for it, as in `[lr]`.
    pub ascii_name: &'static str,
    /// How many operands it takes.
    pub arity: usize,
    pub layout: Layout,
    /// What `--help` says of it. The operands are called X, Y and Z.
    pub help: &'static str,
}

impl Operator {
    const fn new(
        character: char,
        ascii_name: &'static str,
        arity: usize,
        layout: Layout,
        help: &'static str,
    ) -> Operator {
        Operator { character, ascii_name, arity, layout, help }
    }

    /// The operator that is written as `c`, if there is one.
    #[inline]
    pub const fn of(c: char) -> Option<&'static Operator> {
        let offset = (c as usize).wrapping_sub(FIRST_CODE);
        if offset >= CODE_COUNT {
            return None;
        }
        match ROW_BY_CODE[offset] {
            Some(row) => Some(&OPERATORS[row as usize]),
            None => None,
        }
    }
}

/// Whether `c` is an operator.
#[inline]
pub const fn is_operator(c: char) -> bool {
    Operator::of(c).is_some()
}

/// How many operands `c` takes, if it is an operator.
#[inline]
pub const fn operator_arity(c: char) -> Option<usize> {
    match Operator::of(c) {
        Some(operator) => Some(operator.arity),
        None => None,
    }
}

/// The sides that the outer part covers, if `c` is the operator of an enclosure.
#[inline]
pub fn walls_of(c: char) -> Option<Walls> {
    match Operator::of(c)?.layout {
        Layout::Enclosure(walls) => Some(walls),
        _ => None,
    }
}

/// No character from this one on has a meaning of its own in an IDS.
pub(super) const FIRST_IDEOGRAPH: char = '㐀';

/// The operators lie between ⿰ and the first ideograph. One that does not fails to compile.
const FIRST_CODE: usize = '⿰' as usize;
const CODE_COUNT: usize = FIRST_IDEOGRAPH as usize - FIRST_CODE;

/// The row of [`OPERATORS`] for each code point from [`FIRST_CODE`] on. Parsers ask about nearly every
/// character, so there is no time for a search.
static ROW_BY_CODE: [Option<u8>; CODE_COUNT] = {
    let mut rows = [None; CODE_COUNT];
    let mut row = 0;
    while row < OPERATORS.len() {
        rows[OPERATORS[row].character as usize - FIRST_CODE] = Some(row as u8);
        row += 1;
    }
    rows
};
