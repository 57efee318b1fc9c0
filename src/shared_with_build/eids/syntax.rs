//! The brackets, sugary characters and aliases of EIDS.

pub const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The functor of a leaf that is only a head.
pub const LEAF: char = ';';

pub type Brackets = (char, char);

pub const HEAD_BRACKETS: [Brackets; 3] = [('<', '>'), ('【', '】'), ('〖', '〗')];

/// By arity.
pub const FUNCTOR_BRACKETS: [[Brackets; 3]; 4] = [
    [('(', ')'), ('（', '）'), ('｟', '｠')],
    [('.', '.'), (':', ':'), ('・', '・')],
    [('[', ']'), ('［', '］'), ('〚', '〛')],
    [('{', '}'), ('〔', '〕'), ('〘', '〙')],
];

/// ASCII names of functors: name, arity, functor.
pub const ALIASES: [(&str, usize, char); 28] = [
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
    ("lr", 2, '⿰'),
    ("tb", 2, '⿱'),
    ("lcr", 3, '⿲'),
    ("tcb", 3, '⿳'),
    ("enclose", 2, '⿴'),
    ("wrapu", 2, '⿵'),
    ("wrapd", 2, '⿶'),
    ("wrapl", 2, '⿷'),
    ("wrapul", 2, '⿸'),
    ("wrapur", 2, '⿹'),
    ("wrapll", 2, '⿺'),
    ("overlap", 2, '⿻'),
    ("wrapr", 2, '⿼'),
    ("wraplr", 2, '⿽'),
    ("subtract", 2, '㇯'),
    ("mirror", 1, '⿾'),
    ("rotate", 1, '⿿'),
    ("variant", 1, '〾'),
];

/// What an unescaped character means outside brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Space,
    Backslash,
    OpensHead {
        close: char,
    },
    OpensFunctor {
        arity: usize,
        close: char,
    },
    /// A functor that needs no brackets.
    Sugar {
        arity: usize,
    },
    /// A whole leaf, with this character as its head.
    Syrup,
}

/// The arity of one of Unicode's ideographic description characters.
#[inline]
pub const fn description_arity(c: char) -> Option<usize> {
    match c {
        '⿲' | '⿳' => Some(3),
        '⿾' | '⿿' | '〾' => Some(1),
        '⿰'..='⿽' | '㇯' => Some(2),
        _ => None,
    }
}

#[inline]
pub const fn role(c: char) -> Role {
    if let Some(arity) = description_arity(c) {
        return Role::Sugar { arity };
    }
    match c {
        '\0'..=' ' => Role::Space,
        '\\' => Role::Backslash,
        ';' | '?' => Role::Sugar { arity: 0 },
        '!' | '/' | '=' | '*' | '@' | '#' => Role::Sugar { arity: 1 },
        '&' | ',' | '|' => Role::Sugar { arity: 2 },
        '\u{3400}'..='\u{FEFF}' | '\u{10000}'.. => Role::Syrup,
        _ => bracket_role(c),
    }
}

const fn bracket_role(c: char) -> Role {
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

pub fn functor_for_alias(name: &[u8], arity: usize) -> Option<char> {
    let mut aliases = ALIASES.iter().take_while(|_| name.len() <= "anything".len());
    aliases.find(|alias| alias.1 == arity && alias.0.as_bytes() == name).map(|alias| alias.2)
}

pub fn alias_for_functor(functor: char, arity: usize) -> Option<&'static str> {
    ALIASES.iter().find(|alias| alias.2 == functor && alias.1 == arity).map(|alias| alias.0)
}
