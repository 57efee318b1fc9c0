//! What a person said of a character, whatever the notation.
//!
//! `⿰氵胡`, `[氵*胡]` and `「氵＋胡」` are all read as one [`Component`]: 氵 and 胡, joined in a row.

use std::cmp::Reverse;
use std::fmt::{self, Display, Formatter};

use super::costs::{Cost, PROBABLY_WRONG};
use crate::han;
use crate::model::eids::Text;
use crate::model::ids::{Axis, Layout, MIRRORED, Operator, ROTATED, ROUGHLY, Side, Walls, walls_of};
use crate::support::diagnostic::{Diagnostic, excerpt};

/// A reading may stand for a hundred characters. `--explain` shows so many of them.
const MAX_SHOWN_MEANINGS: usize = 18;

/// A description that has been read.
#[derive(Clone, Debug)]
pub struct Description {
    /// The whole character, as it was described.
    pub shape: Component,
    /// The warnings about anything but what is set aside.
    pub warnings: Vec<Diagnostic>,
    pub asides: Vec<Aside>,
    /// Whether some of the text was set aside or is vague, in which case no match is exact.
    pub is_partial: bool,
    /// Whether it is a note in Aozora Bunko's manner, whose writer saw Japan's forms of the characters.
    pub is_note: bool,
    /// The length of the text in bytes. It bounds the depth of `shape`, and so the stack that is needed.
    pub text_length: usize,
    /// How this compares with the other readings of its question. A formal description has no rivals.
    pub likelihood: Option<Likelihood>,
}

/// Some words of a description that were not used.
#[derive(Clone, Debug)]
pub struct Aside {
    /// Where they are in the text, in bytes.
    pub offset: usize,
    pub words: String,
    /// What opens the warning, if anything does.
    pub reason: String,
}

impl Description {
    /// All that its writer should be told, in the order of the text.
    pub fn all_warnings(&self) -> Vec<Diagnostic> {
        let warn = |aside: &Aside| {
            Diagnostic::new(aside.offset, format!("{}'{}' is set aside", aside.reason, excerpt(&aside.words)))
        };
        let mut all: Vec<Diagnostic> =
            self.warnings.iter().cloned().chain(self.asides.iter().map(warn)).collect();
        all.sort_by_key(|warning| warning.offset);
        all
    }

    /// Whether a character at this distance is about as likely to be wrong as right.
    pub fn is_doubtful_at(&self, distance: Cost) -> bool {
        distance > PROBABLY_WRONG || self.likelihood.as_ref().is_some_and(|likelihood| likelihood.is_doubtful)
    }

    /// A description with nothing set aside, and no other reading.
    pub fn of(shape: Component, text_length: usize) -> Description {
        Description {
            shape,
            warnings: Vec::new(),
            asides: Vec::new(),
            is_partial: false,
            is_note: false,
            text_length,
            likelihood: None,
        }
    }

    /// Whether it says how parts are put together or taken apart, and doesn't just name one or list some.
    pub fn has_layout(&self) -> bool {
        match self.shape {
            Component::Joined(arrangement, _) => arrangement != Arrangement::Unspecified,
            Component::Subtraction { .. } | Component::SideOf(..) => true,
            Component::Character(_) | Component::Word(_) | Component::Entity(_) | Component::Unknown => false,
        }
    }

    /// Whether it is what remains of a character once something is taken away.
    pub fn is_piece(&self) -> bool {
        matches!(self.shape, Component::SideOf(..) | Component::Subtraction { replacement: None, .. })
    }

    /// What every distance from this reading has added to it.
    pub fn doubt(&self) -> Cost {
        self.likelihood.as_ref().map_or(0, |likelihood| likelihood.doubt)
    }

    pub fn is_selected(&self) -> bool {
        self.likelihood.as_ref().is_some_and(|likelihood| likelihood.is_selected)
    }

    /// Whether the question has said that the answer is not this head.
    pub fn rules_out(&self, head: Text<'_>) -> bool {
        let ruled_out = self.likelihood.as_ref().map_or(&[][..], |likelihood| &likelihood.ruled_out);
        head.as_char().is_some_and(|c| ruled_out.contains(&c))
    }
}

/// All the ways to read what a person typed.
#[derive(Clone, Debug)]
pub struct Question {
    /// There is at least one reading.
    pub readings: Vec<Description>,
    /// The reading that takes every word of a sentence for a part. It counts only if some character is
    /// exactly that, as 𠧗 is 上下.
    pub literal: Option<Description>,
}

impl Question {
    pub fn has_one_reading(&self) -> bool {
        self.readings.len() == 1 && self.literal.is_none()
    }

    /// Lets each character that was given as a part stand for its variants too.
    pub fn allow_variants(&mut self) {
        for reading in self.readings.iter_mut().chain(&mut self.literal) {
            reading.shape.allow_variants();
        }
    }
}

/// How likely one reading of a question is, and what the question says besides the shape.
#[derive(Clone, Debug, Default)]
pub struct Likelihood {
    /// How much less likely the reading is than the likeliest. This only settles ties.
    pub excess: Cost,
    /// What the reading adds to every distance. A sound reading adds nothing, even if it is not the likeliest.
    pub doubt: Cost,
    /// Whether it leaves out what seems to be a part, or rests on words that hardly seem to be.
    pub is_doubtful: bool,
    /// Whether its parts were selected because they make some character. Its doubt then has that one's rarity in it.
    pub is_selected: bool,
    pub readership: Option<Readership>,
    /// The characters that the question changes or takes a side of. None of them is its answer.
    pub ruled_out: Vec<char>,
}

impl Likelihood {
    pub fn with_doubt(doubt: Cost) -> Likelihood {
        Likelihood { excess: doubt, doubt, ..Likelihood::default() }
    }
}

/// Whose characters an asker reads, as the words of the question show. 金字旁加玉 is 钰 to one and 鈺 to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Readership {
    Simplified,
    Traditional,
    Japanese,
}

impl Readership {
    /// Whether these readers' own standard has the character.
    pub fn meets(self, c: char) -> bool {
        crate::han::NamedSet::all().any(|set| self.set_names().contains(&set.name()) && set.contains(c))
    }

    fn set_names(self) -> &'static [&'static str] {
        match self {
            Readership::Simplified => &["tgh", "gb2312"],
            Readership::Traditional => &["big5"],
            Readership::Japanese => &["jis0213"],
        }
    }
}

/// A part stands for only its commonest variants, since each multiplies the ways to read a description.
const MAX_VARIANTS: usize = 4;

/// A described character, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Component {
    Character(char),
    Word(Word),
    /// A part that is not encoded, such as `&CDP-85F9;`. It is unknown unless a dictionary has that name.
    Entity(String),
    /// A part that the person could not give: `?`.
    Unknown,
    Joined(Arrangement, Vec<Component>),
    /// `[肄-聿+欠]` is the whole 肄, with 聿 removed and 欠 as its replacement.
    Subtraction {
        whole: Box<Component>,
        removed: Box<Component>,
        replacement: Option<Box<Component>>,
    },
    /// One side of a character: 絹のつくり is the right of 絹.
    SideOf(Side, Box<Component>),
}

impl Component {
    /// How many parts are given. A character that is changed, or cut, counts as one.
    pub fn count_parts(&self) -> u32 {
        match self {
            Component::Joined(arrangement, parts) if !matches!(arrangement, Arrangement::Altered(_)) => {
                parts.iter().map(Component::count_parts).sum()
            }
            _ => 1,
        }
    }

    /// How many components this is made of, at every depth and with itself.
    pub fn size(&self) -> usize {
        1 + match self {
            Component::Joined(_, parts) => parts.iter().map(Component::size).sum(),
            Component::Subtraction { whole, removed, replacement } => {
                whole.size() + removed.size() + replacement.as_deref().map_or(0, Component::size)
            }
            Component::SideOf(_, whole) => whole.size(),
            _ => 0,
        }
    }

    /// The character that this is, or that it likeliest stands for if it is a word.
    pub fn likeliest_character(&self) -> Option<char> {
        match self {
            Component::Character(c) => Some(*c),
            Component::Word(word) => Some(word.meanings[0].part),
            _ => None,
        }
    }

    /// A character that is changed or cut stays as it is, since its variants have other parts.
    fn allow_variants(&mut self) {
        match self {
            Component::Joined(_, parts) => parts.iter_mut().for_each(Component::allow_variants),
            Component::Character(given) => {
                let mut parts = han::variants(*given);
                parts.sort_by_key(|&part| (part != *given, Reverse(han::commonness(part))));
                parts.truncate(MAX_VARIANTS);
                if parts.len() > 1 {
                    let meanings = parts.into_iter().map(|part| WordMeaning { part, cost: 0 }).collect();
                    *self = Component::Word(Word { text: given.to_string(), meanings });
                }
            }
            _ => {}
        }
    }

    pub fn subtraction(whole: Component, removed: Component, replacement: Option<Component>) -> Component {
        Component::Subtraction {
            whole: Box::new(whole),
            removed: Box::new(removed),
            replacement: replacement.map(Box::new),
        }
    }
}

/// A name, a reading, a meaning or a sign that was given for a part: `person`, `mu`, `heaven` or イ.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    pub text: String,
    /// The parts that the word may stand for, the likeliest first. There is at least one.
    pub meanings: Vec<WordMeaning>,
}

/// A part that a word may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WordMeaning {
    pub part: char,
    /// What it adds to the distance to take the word in this way.
    pub cost: Cost,
}

/// How some parts are put together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arrangement {
    Row,
    Column,
    /// The first part is around the second, as this operator shows, or in any way for `@`.
    Enclosure(char),
    Overlay,
    /// No layout is given, as in the list of parts `木目心`. A leaf of a tree has this arrangement too.
    Unspecified,
    /// One of the operators that change a part: [`MIRRORED`], [`ROTATED`], [`ROUGHLY`] or ㇯.
    Altered(char),
}

impl Arrangement {
    pub const ANY_ENCLOSURE: Arrangement = Arrangement::Enclosure('@');
    /// What a note's ＋ means after a part such as 鬼: a row, ⿺ or ⿸. No tree has this arrangement.
    pub const BESIDE_OR_AROUND: Arrangement = Arrangement::Enclosure('＋');

    /// The arrangement that an operator of an IDS stands for.
    #[inline]
    pub fn of_operator(operator: char) -> Arrangement {
        match Operator::of(operator).map(|operator| operator.layout) {
            Some(Layout::Sequence(axis)) => Arrangement::along(axis),
            Some(Layout::Enclosure(_)) => Arrangement::Enclosure(operator),
            Some(Layout::Overlay) => Arrangement::Overlay,
            Some(Layout::Subtraction | Layout::Mirror | Layout::HalfTurn | Layout::Variation) => {
                Arrangement::Altered(operator)
            }
            None => Arrangement::Unspecified,
        }
    }

    /// A row or a column.
    pub fn along(axis: Axis) -> Arrangement {
        match axis {
            Axis::X => Arrangement::Row,
            Axis::Y => Arrangement::Column,
        }
    }

    /// The walls of an enclosure whose kind is known.
    #[inline]
    pub fn walls(self) -> Option<Walls> {
        match self {
            Arrangement::Enclosure(operator) => walls_of(operator),
            _ => None,
        }
    }

    /// Whether it is an enclosure whose outer part is over the inner one and not under it, as in ⿸.
    #[inline]
    pub fn is_roof(self) -> bool {
        self.walls().is_some_and(|walls| walls.covers_only(Side::Top))
    }

    pub fn is_row_or_column(self) -> bool {
        matches!(self, Arrangement::Row | Arrangement::Column)
    }
}

/// Puts the component into words, for `--explain`.
impl Display for Component {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Component::Character(c) => write!(out, "{c}"),
            Component::Word(word) => {
                let parts: String =
                    word.meanings.iter().take(MAX_SHOWN_MEANINGS).map(|meaning| meaning.part).collect();
                let rest = if word.meanings.len() > MAX_SHOWN_MEANINGS { "…" } else { "" };
                write!(out, "{}={parts}{rest}", word.text)
            }
            Component::Entity(name) if name.starts_with(['{', '?']) => write!(out, "{name}"),
            Component::Entity(name) => write!(out, "&{name};"),
            Component::Unknown => write!(out, "?"),
            Component::Joined(arrangement, parts) => write_joined(out, *arrangement, parts),
            Component::Subtraction { whole, removed, replacement: None } => {
                write!(out, "{} without {}", as_operand(whole), as_operand(removed))
            }
            Component::Subtraction { whole, removed, replacement: Some(replacement) } => {
                write!(
                    out,
                    "{} with {} for {}",
                    as_operand(whole),
                    as_operand(replacement),
                    as_operand(removed)
                )
            }
            Component::SideOf(side, whole) => write!(out, "the {} of {}", side.name(), as_operand(whole)),
        }
    }
}

fn write_joined(out: &mut Formatter<'_>, arrangement: Arrangement, parts: &[Component]) -> fmt::Result {
    let operands: Vec<String> = parts.iter().map(as_operand).collect();
    let separator = match arrangement {
        Arrangement::Altered(MIRRORED) => return write!(out, "mirrored {}", operands.concat()),
        Arrangement::Altered(ROTATED) => return write!(out, "turned {}", operands.concat()),
        Arrangement::Altered(ROUGHLY) => return write!(out, "roughly {}", operands.concat()),
        Arrangement::Altered(_) => " without ",
        Arrangement::Row => " beside ",
        Arrangement::Column => " above ",
        Arrangement::BESIDE_OR_AROUND => " beside or around ",
        Arrangement::Enclosure(_) => " around ",
        Arrangement::Overlay => " across ",
        Arrangement::Unspecified => " and ",
    };
    write!(out, "{}", operands.join(separator))
}

/// Puts a component into words, in brackets if it has operands of its own.
fn as_operand(component: &Component) -> String {
    match component {
        Component::Joined(..) | Component::Subtraction { .. } | Component::SideOf(..) => {
            format!("({component})")
        }
        _ => component.to_string(),
    }
}
