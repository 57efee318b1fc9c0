//! The ways to write one character, as `--variants` takes them.
//!
//! Each character has some *standard forms*, itself among them, and two characters are variants if they share one.
//! 发 has 發 and 髮, so it is a variant of both, though they are not variants of each other. dicts/README.md says
//! where the forms come from.

use std::cmp::Reverse;
use std::iter;

use super::commonness::commonness;
use super::folding::component_forms;
use super::other_codes::unified_ideograph;

// Each of these is sorted pairs of little-endian code points.
static FORMS_BY_CHARACTER: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/forms_by_character.bin"));
static CHARACTERS_BY_FORM: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/characters_by_form.bin"));

/// Which other characters a plain one stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Leeway {
    /// The other forms of its component, as `-i` asks.
    pub folds: bool,
    /// Its variants, as `--variants` asks.
    pub variants: bool,
}

impl Leeway {
    pub fn is_exact(self) -> bool {
        self == Leeway::default()
    }

    /// The characters that `c` stands for, with itself, each once.
    pub fn spellings(self, c: char) -> Vec<char> {
        let mut spellings = if self.folds { component_forms(c) } else { vec![c] };
        if self.variants {
            spellings.extend(variants(c));
            spellings.sort_unstable();
            spellings.dedup();
        }
        spellings
    }
}

/// The variants of a character, and the character itself, in order of their code points.
pub fn variants(c: char) -> Vec<char> {
    let mut variants = vec![c];
    for form in with_linked(FORMS_BY_CHARACTER, unified_ideograph(c)) {
        variants.extend(with_linked(CHARACTERS_BY_FORM, form));
    }
    variants.sort_unstable();
    variants.dedup();
    variants
}

/// The variants of a character without itself, the commonest first.
pub fn other_variants(c: char) -> Vec<char> {
    let mut others = variants(c);
    others.retain(|&other| other != c);
    others.sort_by_key(|&other| Reverse(commonness(other)));
    others
}

/// The key, and then each character that the table pairs it with.
fn with_linked(table: &'static [u8], key: char) -> impl Iterator<Item = char> {
    let (codes, _) = table.as_chunks();
    let (pairs, _) = codes.as_chunks();
    let has_key = move |&&[first, _]: &&[[u8; 4]; 2]| u32::from_le_bytes(first) == u32::from(key);

    let start = pairs.partition_point(|&[first, _]| u32::from_le_bytes(first) < u32::from(key));
    let linked = pairs[start..].iter().take_while(has_key);
    iter::once(key).chain(linked.filter_map(|&[_, second]| char::from_u32(u32::from_le_bytes(second))))
}
