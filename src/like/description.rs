//! What a person said of a character, whatever the notation.

use std::fmt::{self, Display, Formatter};

use super::costs::Cost;
use crate::diagnostic::Diagnostic;

/// How the parts of a shape are put together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Row,
    Column,
    /// The first is around the second, as this operator shows, or in any way for `@`.
    Around(char),
    Overlay,
    /// No layout is given.
    Loose,
    /// `⿾`, `⿿`, `〾` or `㇯`, which change a shape.
    Altered(char),
}

impl Joint {
    pub const ANY_ENCLOSURE: Joint = Joint::Around('@');

    pub fn of_operator(operator: char) -> Joint {
        match operator {
            '⿰' | '⿲' => Joint::Row,
            '⿱' | '⿳' => Joint::Column,
            '⿴'..='⿺' | '⿼' | '⿽' => Joint::Around(operator),
            '⿻' => Joint::Overlay,
            '⿾' | '⿿' | '〾' | '㇯' => Joint::Altered(operator),
            _ => Joint::Loose,
        }
    }

    /// For two parts.
    pub fn operator(self) -> Option<char> {
        match self {
            Joint::Row => Some('⿰'),
            Joint::Column => Some('⿱'),
            Joint::Around(operator) | Joint::Altered(operator) => Some(operator),
            Joint::Overlay => Some('⿻'),
            Joint::Loose => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Top,
    Bottom,
}

impl Side {
    pub fn joint(self) -> Joint {
        if matches!(self, Side::Left | Side::Right) { Joint::Row } else { Joint::Column }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Character(char),
    /// A name or a sign, with the parts that it may mean and the cost of each, the likeliest first.
    Called(String, Vec<(char, Cost)>),
    /// A part that is not encoded, which is unknown unless a dictionary has that name.
    Entity(String),
    Unknown,
    Joined(Joint, Vec<Shape>),
    /// The first without the second, and perhaps with a third in its place.
    Without(Box<Shape>, Box<Shape>, Option<Box<Shape>>),
    SideOf(Side, Box<Shape>),
}

#[derive(Clone, Debug)]
pub struct Description {
    pub shape: Shape,
    pub warnings: Vec<Diagnostic>,
    /// Some of the text was set aside, so no match is exact.
    pub is_partial: bool,
    /// The length of its text, which bounds its depth.
    pub bytes: usize,
}

/// In words, for `--explain`.
impl Display for Shape {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let inner = |shape: &Shape| match shape {
            Shape::Joined(..) | Shape::Without(..) | Shape::SideOf(..) => format!("({shape})"),
            _ => shape.to_string(),
        };
        match self {
            Shape::Character(c) => write!(out, "{c}"),
            Shape::Called(name, parts) => {
                write!(out, "{name}={}", parts.iter().map(|part| part.0).collect::<String>())
            }
            Shape::Entity(name) if name.starts_with(['{', '?']) => write!(out, "{name}"),
            Shape::Entity(name) => write!(out, "&{name};"),
            Shape::Unknown => write!(out, "?"),
            Shape::Joined(joint, parts) => {
                let (before, between) = match joint {
                    Joint::Row => ("", " beside "),
                    Joint::Column => ("", " above "),
                    Joint::Around(_) => ("", " around "),
                    Joint::Overlay => ("", " across "),
                    Joint::Loose => ("", " and "),
                    Joint::Altered('⿾') => ("mirrored ", ""),
                    Joint::Altered('⿿') => ("turned ", ""),
                    Joint::Altered('〾') => ("roughly ", ""),
                    Joint::Altered(_) => ("", " without "),
                };
                write!(out, "{before}{}", parts.iter().map(inner).collect::<Vec<_>>().join(between))
            }
            Shape::Without(whole, part, None) => write!(out, "{} without {}", inner(whole), inner(part)),
            Shape::Without(whole, part, Some(other)) => {
                write!(out, "{} with {} for {}", inner(whole), inner(other), inner(part))
            }
            Shape::SideOf(side, whole) => {
                write!(out, "the {} of {}", format!("{side:?}").to_lowercase(), inner(whole))
            }
        }
    }
}
