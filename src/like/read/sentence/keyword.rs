//! The kinds of word that a question is made of. The grammar knows only these, and no language.

use crate::like::description::Arrangement;
use crate::model::ids::Side;

/// Where a part is said to lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PartPlace {
    Left,
    Right,
    Top,
    Bottom,
    Inside,
    Outside,
    /// Between two others, or else inside one.
    Middle,
    /// Between two others, or else between the two sides of one.
    Between,
    /// On the left or on the right.
    Beside,
    /// In some corner. That says too little of the layout to be used.
    Corner,
    /// The corner that a にょう leaves free. Only a note means it so exactly.
    TopRight,
}

impl PartPlace {
    fn named(name: &str) -> Option<PartPlace> {
        Some(match name {
            "left" => PartPlace::Left,
            "right" => PartPlace::Right,
            "top" => PartPlace::Top,
            "bottom" => PartPlace::Bottom,
            "inside" => PartPlace::Inside,
            "outside" | "around" => PartPlace::Outside,
            "middle" => PartPlace::Middle,
            "beside" | "side" => PartPlace::Beside,
            "between" => PartPlace::Between,
            "top_right" => PartPlace::TopRight,
            "corner" => PartPlace::Corner,
            _ => return None,
        })
    }

    /// The side of a character that this place names, as in "the right of 柳". An enclosure is
    /// written before what is in it, so the two count as its top and its bottom.
    pub fn as_side(self) -> Option<Side> {
        match self {
            PartPlace::Left => Some(Side::Left),
            PartPlace::Right => Some(Side::Right),
            PartPlace::Top | PartPlace::Outside => Some(Side::Top),
            PartPlace::Bottom | PartPlace::Inside | PartPlace::Middle => Some(Side::Bottom),
            PartPlace::Between | PartPlace::Beside | PartPlace::Corner | PartPlace::TopRight => None,
        }
    }
}

/// A way to say that a character is changed. X is that character, Y a part of it, and Z a new part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edit {
    /// X 去掉 Y
    Without,
    /// X の Y が ない
    Removed,
    /// X 把 Y 换成 Z
    Replaced,
    /// X の Y が Z になった
    Became,
    /// X の Y が Z, where only the の shows that something is changed
    Is,
    /// X but replace Y with Z
    Replacing,
    /// X with Z instead of Y
    Instead,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Keyword {
    /// Punctuation, which ends a clause.
    Pause,
    /// A word that is understood and says nothing of the character: 请问, "please".
    Filler,
    /// A filler that is only one where a clause ends: 呢.
    Particle,
    /// The question itself: 怎么, 読み方. What follows it is seldom a part.
    Ask,
    /// A word that belongs to the question when it is next to an `Ask`: the 念 of 念什么.
    Verb,
    /// A small word that holds a sentence together, and often has a part next to it: 是, に, "is".
    Link,
    /// A link that says that a part is inexact: みたいな, "looks like".
    Like,
    /// A word that comes before a part and says nothing that can be used: この, "simple".
    Modifier,
    /// A modifier that could be a part too: 小, "big".
    Size,
    Plus,
    /// 的, の and "of".
    Of,
    /// 在 and "on", which give the place after them to the part before them.
    At,
    Place(PartPlace),
    /// A place that is likelier to be a side of a character than the place of a part: 右半边.
    Half(PartPlace),
    /// A preposition that is an `At` and a place in one: "under".
    Toward(PartPlace),
    /// How all the parts lie: 上下结构, "side by side".
    Layout(Arrangement),
    Number(u8),
    /// The word after a number that comes before its part: the 个 of 三个木.
    Measure,
    /// The word after a number that follows its part: the つ of 木が三つ.
    MeasureAfter,
    /// A number and its `MeasureAfter` in one word: "twice".
    CountAfter(u8),
    /// The sign before a number that follows its part: 木×3.
    Times,
    Edit(Edit),
    /// The next part is meant in another spelling: 繁体的.
    OtherForm,
    /// The last part is meant in another spelling: の旧字.
    OtherFormAfter,
    /// The last part is a radical, which may say where it lies: 字旁, へん.
    Radical(Option<PartPlace>),
    /// A part that the asker can't name: "something".
    Unknown,
    /// The name of a part, which is any of these characters.
    Name(&'static str, Option<PartPlace>),
    /// A part's name that is oftener an ordinary word: "one", "sound".
    Commonplace,
    /// A word that may come between a character and its gloss: "means".
    LinkOfGloss,
    /// The end of a name in names.txt, which says where that name's part lies.
    Ending(PartPlace),
    /// The end of a name or a suffix, which says that its part encloses as this operator does.
    Enclosure(char),
    /// A name in names.txt that is of this form alone, and not of its whole radical.
    Form(char),
    /// A word that shows that a note in a text has a formula.
    SignOfFormula,
    /// A word that shows that a note in a text is about a kanji, and not about a symbol or the layout.
    SignOfKanji,
    /// A word that shows that a note is about a kana or a symbol, or says nothing of a shape.
    SignOfSymbol,
    /// A word that shows that a note is about the layout, even if it comes after a ※.
    SignOfLayout,
}

impl Keyword {
    /// Reads the first column of a row of dicts/sentences.txt, such as `place left`.
    pub fn parse(kind: &'static str) -> Option<Keyword> {
        let mut words = kind.split(' ');
        let name = words.next()?;
        let argument = words.next().unwrap_or_default();
        let place = PartPlace::named(argument);
        Some(match name {
            "pause" => Keyword::Pause,
            "filler" => Keyword::Filler,
            "particle" => Keyword::Particle,
            "ask" => Keyword::Ask,
            "verb" => Keyword::Verb,
            "link" => Keyword::Link,
            "like" => Keyword::Like,
            "modifier" => Keyword::Modifier,
            "size" => Keyword::Size,
            "commonplace" => Keyword::Commonplace,
            "link_of_gloss" => Keyword::LinkOfGloss,
            "plus" => Keyword::Plus,
            "of" => Keyword::Of,
            "at" => Keyword::At,
            "place" => Keyword::Place(place?),
            "half" => Keyword::Half(place?),
            "toward" => Keyword::Toward(place?),
            "layout" if argument == "row" => Keyword::Layout(Arrangement::Row),
            "layout" if argument == "column" => Keyword::Layout(Arrangement::Column),
            "number" => Keyword::Number(argument.parse().ok()?),
            "measure" => Keyword::Measure,
            "measure_after" => Keyword::MeasureAfter,
            "count_after" => Keyword::CountAfter(argument.parse().ok()?),
            "times" => Keyword::Times,
            "without" => Keyword::Edit(Edit::Without),
            "removed" => Keyword::Edit(Edit::Removed),
            "replaced" => Keyword::Edit(Edit::Replaced),
            "became" => Keyword::Edit(Edit::Became),
            "is" => Keyword::Edit(Edit::Is),
            "replacing" => Keyword::Edit(Edit::Replacing),
            "instead" => Keyword::Edit(Edit::Instead),
            "other_form" => Keyword::OtherForm,
            "other_form_after" => Keyword::OtherFormAfter,
            "radical" => Keyword::Radical(place),
            "unknown" => Keyword::Unknown,
            "name" => Keyword::Name(words.next()?, place),
            "ending" => Keyword::Ending(place?),
            "enclosure" => Keyword::Enclosure(argument.parse().ok()?),
            "form" => Keyword::Form(argument.parse().ok()?),
            "sign_of_formula" => Keyword::SignOfFormula,
            "sign_of_kanji" => Keyword::SignOfKanji,
            "sign_of_symbol" => Keyword::SignOfSymbol,
            "sign_of_layout" => Keyword::SignOfLayout,
            _ => return None,
        })
    }
}
