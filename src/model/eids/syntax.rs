//! The brackets, short forms and aliases of EIDS, which the parser and the writer share.
//!
//! In full, a node is an optional head in head brackets, and then a functor in brackets that give
//! its *arity*, or number of children. There are two short forms, named as in IDSgrep, and some
//! functors have an ASCII name:
//!
//! | form | written | in full | |
//! |---|---|---|---|
//! | *sugar* | `⿰` | `[⿰]` | a functor with a usual arity needs no brackets |
//! | *syrup* | `日` | `<日>(;)` | a character with no other role is a leaf with that head |
//! | *alias* | `[lr]` | `[⿰]` | |

use crate::model::ids::{OPERATORS, Operator, operator_arity};

pub const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The functor of a leaf that is only a head.
pub const LEAF: char = ';';

/// No character from this one on is a space, a control, a description operator, or the bracket `】`.
pub const FIRST_IDEOGRAPH: char = '\u{3400}';

/// An opening bracket and its closing one.
pub type Brackets = (char, char);

/// The pairs of brackets for a head. All three mean the same.
pub const HEAD_BRACKETS: [Brackets; 3] = [('<', '>'), ('【', '】'), ('〖', '〗')];

/// For each arity, the three pairs of brackets for a functor.
pub const FUNCTOR_BRACKETS: [[Brackets; 3]; 4] = [
    [('(', ')'), ('（', '）'), ('｟', '｠')],
    [('.', '.'), (':', ':'), ('・', '・')],
    [('[', ']'), ('［', '］'), ('〚', '〛')],
    [('{', '}'), ('〔', '〕'), ('〘', '〙')],
];

/// The ASCII names of the functors that only patterns have. Each row is a name, an arity and the functor
/// that they stand for.
pub const PATTERN_ALIASES: [(&str, usize, char); 10] = [
    ("anything", 0, '?'),
    ("anywhere", 1, '.'),
    ("not", 1, '!'),
    ("regex", 1, '/'),
    ("equal", 1, '='),
    ("unord", 1, '*'),
    ("assoc", 1, '@'),
    ("user", 1, '#'),
    ("and", 2, '&'),
    ("or", 2, '|'),
];

/// The length of the longest of the [`aliases`].
const MAX_ALIAS_BYTES: usize = "anything".len();

/// What an unescaped character means outside brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A space or a control character, which is skipped.
    Space,
    /// The start of an escape. The escaped character is a leaf.
    Backslash,
    /// The opening bracket of a head.
    OpensHead { close: char },
    /// The opening bracket of a functor.
    OpensFunctor { arity: usize, close: char },
    /// A functor that needs no brackets.
    Sugar { arity: usize },
    /// A whole leaf, with this character as its head.
    Syrup,
}

/// What `c` means outside brackets, when it is not escaped.
#[inline]
pub const fn role(c: char) -> Role {
    if let Some(arity) = operator_arity(c) {
        return Role::Sugar { arity };
    }
    match c {
        '\0'..=' ' => Role::Space,
        '\\' => Role::Backslash,
        ';' | '?' => Role::Sugar { arity: 0 },
        '!' | '/' | '=' | '*' | '@' | '#' => Role::Sugar { arity: 1 },
        '&' | ',' | '|' => Role::Sugar { arity: 2 },
        // These ranges hold the Han characters and no bracket, so the search can be skipped.
        '\u{3400}'..='\u{FEFF}' | '\u{10000}'.. => Role::Syrup,
        _ => bracket_role(c),
    }
}

/// The role of `c` if it is an opening bracket, and otherwise syrup.
const fn bracket_role(c: char) -> Role {
    // A `const fn` can't use `for`.
    let mut pair = 0;
    while pair < HEAD_BRACKETS.len() {
        let (open, close) = HEAD_BRACKETS[pair];
        if c == open {
            return Role::OpensHead { close };
        }

        let mut arity = 0;
        while arity < FUNCTOR_BRACKETS.len() {
            let (open, close) = FUNCTOR_BRACKETS[arity][pair];
            if c == open {
                return Role::OpensFunctor { arity, close };
            }
            arity += 1;
        }
        pair += 1;
    }
    Role::Syrup
}

/// Whether `c` alone reads back as a leaf, wherever it stands.
#[inline]
pub fn is_syrupy(c: char) -> bool {
    matches!(role(c), Role::Syrup | Role::Backslash) && c != BYTE_ORDER_MARK
}

/// Each ASCII name, with the arity and the functor that it stands for.
pub fn aliases() -> impl Iterator<Item = (&'static str, usize, char)> {
    let of_ids = OPERATORS.iter().map(|operator| (operator.ascii_name, operator.arity, operator.character));
    PATTERN_ALIASES.into_iter().chain(of_ids)
}

/// The functor that `name` stands for at this arity, if it is an alias.
pub fn functor_for_alias(name: &[u8], arity: usize) -> Option<char> {
    if name.len() > MAX_ALIAS_BYTES {
        return None;
    }
    for (alias, alias_arity, functor) in aliases() {
        if alias_arity == arity && alias.as_bytes() == name {
            return Some(functor);
        }
    }
    None
}

/// The ASCII name of `functor` at this arity, if it has one.
pub fn alias_for_functor(functor: char, arity: usize) -> Option<&'static str> {
    if let Some(operator) = Operator::of(functor) {
        return (operator.arity == arity).then_some(operator.ascii_name);
    }
    for &(alias, alias_arity, alias_functor) in &PATTERN_ALIASES {
        if alias_functor == functor && alias_arity == arity {
            return Some(alias);
        }
    }
    None
}
