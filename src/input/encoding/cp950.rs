//! The characters that users define in Windows' Big5, which Windows gives private-use code points.

use std::ops::RangeInclusive;

/// The second bytes of a character. There are 157.
const TRAILS: [RangeInclusive<u8>; 2] = [0x40..=0x7E, 0xA1..=0xFE];

/// Each range of codes, with the code point of its first.
const USER_AREAS: [(RangeInclusive<u16>, u32); 4] = [
    (0xFA40..=0xFEFE, 0xE000),
    (0x8E40..=0xA0FE, 0xE311),
    (0x8140..=0x8DFE, 0xEEB8),
    (0xC6A1..=0xC8FE, 0xF6B1),
];

/// Returns the length of the whole characters before the first that is user-defined, and that one if it is there.
pub fn next_user_defined(bytes: &[u8]) -> (usize, Option<char>) {
    let mut offset = 0;
    loop {
        match bytes[offset..] {
            [] | [0x81..=0xFE] => return (offset, None),
            [lead @ 0x81..=0xFE, trail, ..] => match private_use_character(u16::from_be_bytes([lead, trail]))
            {
                Some(character) => return (offset, Some(character)),
                None => offset += 2,
            },
            _ => offset += 1,
        }
    }
}

fn private_use_character(code: u16) -> Option<char> {
    let (area, first) = USER_AREAS.iter().find(|(area, _)| area.contains(&code))?;
    char::from_u32(first + ordinal(code)? - ordinal(*area.start())?)
}

/// A number that rises by one from each valid code to the next.
fn ordinal(code: u16) -> Option<u32> {
    let [lead, trail] = code.to_be_bytes();
    let trails = || TRAILS.into_iter().flatten();
    let place = trails().position(|valid| valid == trail)?;
    Some((usize::from(lead) * trails().count() + place) as u32)
}
