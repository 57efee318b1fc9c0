//! The radicals and compatibility ideographs, which a text may have in place of unified ideographs.

use std::ops::RangeInclusive;

use unicode_normalization::char::decompose_compatible;

/// Each line has a radical or a stroke and then its unified ideograph, in hexadecimal and in order.
const EQUIVALENTS: &str = include_str!("../../dicts/equivalents.txt");
/// The other forms of the radicals, such as ⻑. Few of these have a decomposition in Unicode.
const SUPPLEMENTARY_RADICALS: RangeInclusive<char> = '\u{2E80}'..='\u{2EFF}';
/// The Kangxi radicals and the compatibility ideographs, which do.
const DECOMPOSABLE: [RangeInclusive<char>; 3] =
    ['\u{2F00}'..='\u{2FD5}', '\u{F900}'..='\u{FAD9}', '\u{2F800}'..='\u{2FA1D}'];

#[derive(Clone, Copy)]
pub struct StandIn {
    pub character: char,
    /// The ideograph whose structure it has.
    pub unified: char,
}

/// All the stand-ins, in order.
pub fn stand_ins() -> Vec<StandIn> {
    let mut all: Vec<_> = supplementary_radicals().collect();
    for character in DECOMPOSABLE.into_iter().flatten() {
        let unified = unified_ideograph(character);
        // A dozen characters among the compatibility ideographs are unified ones.
        if unified != character {
            all.push(StandIn { character, unified });
        }
    }
    all
}

/// The unified ideograph of a stand-in. Any other character is its own.
pub fn unified_ideograph(character: char) -> char {
    let mut unified = character;
    if DECOMPOSABLE.iter().any(|block| block.contains(&character)) {
        decompose_compatible(character, |decomposed| unified = decomposed);
    } else if SUPPLEMENTARY_RADICALS.contains(&character) {
        let radical = supplementary_radicals().find(|radical| radical.character == character);
        unified = radical.map_or(character, |radical| radical.unified);
    }
    unified
}

fn supplementary_radicals() -> impl Iterator<Item = StandIn> {
    let radicals = EQUIVALENTS.lines().filter_map(parse_equivalent);
    radicals.take_while(|radical| SUPPLEMENTARY_RADICALS.contains(&radical.character))
}

fn parse_equivalent(line: &str) -> Option<StandIn> {
    let parse = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    let (character, unified) = line.split_once('\t')?;
    Some(StandIn { character: parse(character)?, unified: parse(unified)? })
}
