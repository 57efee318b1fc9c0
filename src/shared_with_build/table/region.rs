//! Region tags, such as the `[GTJ]` or `(G[B])` after a form.

use std::str::FromStr;

/// BabelStone's tag for the glyphs of ISO 10646:2003. It is one region, not letters.
const UCS2003: &str = "UCS2003";

/// A letter from A, or the one after Z for `UCS2003`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region(u8);

impl Region {
    pub const COUNT: usize = 27;

    pub fn all() -> impl Iterator<Item = Region> {
        (0..Region::COUNT as u8).map(Region)
    }

    pub fn name(self) -> &'static str {
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ".get(self.number()..=self.number()).unwrap_or(UCS2003)
    }

    pub fn number(self) -> usize {
        self.0.into()
    }
}

impl FromStr for Region {
    type Err = String;

    fn from_str(name: &str) -> Result<Region, String> {
        match name.as_bytes() {
            [letter] if letter.is_ascii_alphabetic() => Ok(Region(letter.to_ascii_uppercase() - b'A')),
            _ if name.eq_ignore_ascii_case(UCS2003) => Ok(Region(26)),
            _ => {
                Err("use one letter, such as g (China), t (Taiwan), j (Japan), k (Korea) or v (Vietnam)"
                    .into())
            }
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tag {
    regions: u32,
    pub first: Option<Region>,
}

impl Tag {
    /// Reads the text inside a tag's outer brackets.
    pub fn parse(mut text: &str) -> Option<Tag> {
        let mut tag = Tag::default();
        while !text.is_empty() {
            let is_ucs = text.get(..UCS2003.len()).is_some_and(|start| start.eq_ignore_ascii_case(UCS2003));
            let (name, rest) = text.split_at_checked(if is_ucs { UCS2003.len() } else { 1 })?;
            if !matches!(name, "[" | "]" | " ") {
                let region: Region = name.parse().ok()?;
                tag.regions |= 1 << region.0;
                tag.first.get_or_insert(region);
            }
            text = rest;
        }
        Some(tag)
    }

    /// Reads any tag, and drops what names no region. In a table that has `dots`, a dot is China's
    /// form, and small letters are other notes.
    pub fn read(text: &str, has_dots: bool) -> Tag {
        let mut tag = Tag::default();
        for item in text.split(',').map(str::trim) {
            let named = match item {
                "." => Tag::parse("G"),
                _ if has_dots && item.contains(|c: char| c.is_ascii_lowercase()) => None,
                _ => Tag::parse(item),
            };
            tag.first = tag.first.or(named.and_then(|named| named.first));
            tag.extend(named.unwrap_or_default());
        }
        tag
    }

    /// A bit for each region.
    #[allow(dead_code, reason = "the build script stores the built-in tags so")]
    pub fn bits(self) -> u32 {
        self.regions
    }

    pub fn from_bits(regions: u32) -> Tag {
        Tag { regions, first: None }
    }

    pub fn has(self, region: Region) -> bool {
        self.regions >> region.0 & 1 != 0
    }

    /// Adds the regions of `other`, and says whether any is new.
    pub fn extend(&mut self, other: Tag) -> bool {
        let before = self.regions;
        self.regions |= other.regions;
        self.regions != before
    }
}
