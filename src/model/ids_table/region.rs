//! Regions, and the tags that list them after a form, such as `[GTJ]` or `(G[B])`.
//!
//! The letters are those of Unicode's sources: G is China, T is Taiwan, J is Japan, and so on.

use std::str::FromStr;

const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
/// BabelStone's tag for the glyphs of ISO 10646:2003. It is one region, not several letters.
const UCS2003: &str = "UCS2003";

/// A region whose standards have their own forms of the characters.
/// The letters are numbered from 0 for A, and `UCS2003` comes after Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region(u8);

impl Region {
    pub const COUNT: usize = LETTERS.len() + 1;

    pub fn all() -> impl Iterator<Item = Region> {
        (0..Region::COUNT as u8).map(Region)
    }

    pub fn name(self) -> &'static str {
        let number = self.number();
        LETTERS.get(number..=number).unwrap_or(UCS2003)
    }

    /// The region's place in [`Region::all`].
    pub fn number(self) -> usize {
        self.0.into()
    }

    fn bit(self) -> u32 {
        1 << self.number()
    }
}

impl FromStr for Region {
    type Err = String;

    fn from_str(name: &str) -> Result<Region, String> {
        if let [letter] = name.as_bytes()
            && letter.is_ascii_alphabetic()
        {
            return Ok(Region(letter.to_ascii_uppercase() - b'A'));
        }
        if name.eq_ignore_ascii_case(UCS2003) {
            return Ok(Region(LETTERS.len() as u8));
        }
        Err("use one letter, such as g (China), t (Taiwan), j (Japan), k (Korea) or v (Vietnam)".into())
    }
}

/// The set of regions that use a form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RegionTag {
    /// A bit for each region, by its number.
    regions: u32,
    /// The region that the source names first.
    first: Option<Region>,
}

impl RegionTag {
    /// Reads the text inside a tag's outer brackets. Returns `None` if any of it names no region.
    pub fn parse(mut text: &str) -> Option<RegionTag> {
        let mut tag = RegionTag::default();
        while !text.is_empty() {
            let is_ucs2003 =
                text.get(..UCS2003.len()).is_some_and(|start| start.eq_ignore_ascii_case(UCS2003));
            let name_length = if is_ucs2003 { UCS2003.len() } else { 1 };
            let (name, rest) = text.split_at_checked(name_length)?;

            if !matches!(name, "[" | "]" | " ") {
                let region: Region = name.parse().ok()?;
                tag.regions |= region.bit();
                tag.first.get_or_insert(region);
            }
            text = rest;
        }
        Some(tag)
    }

    /// Reads any tag, and drops those of its comma-separated items that name no regions.
    ///
    /// A dot stands for China. In a table that `has_dot_tags`, small letters are notes, not regions.
    pub fn parse_leniently(text: &str, has_dot_tags: bool) -> RegionTag {
        let mut tag = RegionTag::default();
        for item in text.split(',').map(str::trim) {
            if has_dot_tags && item.contains(|c: char| c.is_ascii_lowercase()) {
                continue;
            }

            let letters = if item == "." { "G" } else { item };
            if let Some(named) = RegionTag::parse(letters) {
                tag.regions |= named.regions;
                tag.first = tag.first.or(named.first);
            }
        }
        tag
    }

    /// The set as a bit for each region.
    #[allow(dead_code, reason = "the build script stores the built-in tags so")]
    pub fn bits(self) -> u32 {
        self.regions
    }

    /// Makes a tag from its [`RegionTag::bits`], which don't record the first region.
    pub fn from_bits(regions: u32) -> RegionTag {
        RegionTag { regions, first: None }
    }

    pub fn has(self, region: Region) -> bool {
        self.regions & region.bit() != 0
    }

    /// The region that the source names first, if it names any.
    pub fn first_region(self) -> Option<Region> {
        self.first
    }

    /// Adds the regions of `other`, and returns whether any of them is new.
    pub fn add_regions(&mut self, other: RegionTag) -> bool {
        let before = self.regions;
        self.regions |= other.regions;
        self.regions != before
    }
}
