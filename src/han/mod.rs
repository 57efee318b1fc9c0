//! What is known of Han characters, apart from their structure.
//!
//! - `strokes`, `radical`, `sets`, `commonness` and `gloss` look up the facts about one character.
//! - `words` reads the reading and meaning that a word list gives an entry.
//! - `filter` and `order` use those facts to select and to sort entries by their heads.
//! - `folding` knows which characters are forms of one component, for `-i`, and `other_codes` which are second codes of one character.
//! - `variants` knows the other ways to write a whole character, for `--variants`.
//! - `resemblance`, `places` and `names` know what people may write for a part when they describe a character.
//!
//! The build script makes the tables from dicts/, with the code in dicts/compile/. It shares
//! `model::han_tables` with the program. The tables are read where they lie in the binary,
//! so a search that asks for none of them loads none.

mod commonness;
mod filter;
mod folding;
mod gloss;
mod names;
mod order;
mod other_codes;
mod pairs;
mod places;
mod radical;
mod resemblance;
mod rough;
mod sets;
mod strokes;
mod variants;
mod words;

pub use commonness::commonness;
pub use filter::Condition;
pub use folding::{are_forms_of_one, component_forms, fold};
pub use gloss::{Gloss, characters_meaning, characters_read_as, characters_read_in};
pub use names::{
    everyday_names, name_starting, names_starting, parts_called, parts_shaped_like, radical_called, radicals,
};
pub use order::{EntryKind, Order, SortKey};
pub use other_codes::{StandIn, stand_ins, unified_ideograph};
pub use places::{
    Encloses, PositionalForm, ShapeChange, drawn_shape, encloses_in_notes, encloses_in_sentences,
    enclosing_operator, positional_form, respelling, shape_of, unified_form,
};
pub use radical::Radical;
pub use resemblance::{Resemblance, class_of, forms_of, look_alikes, shifts_shape};
pub use rough::has_rough_form;
pub use sets::NamedSet;
pub use strokes::{StrokeCounting, is_han};
pub use variants::{Leeway, other_variants, variants};
pub use words::{WordGloss, romaji_as_kana};

#[cfg(test)]
mod tests;
