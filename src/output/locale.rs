//! The readings and stroke counts that suit the region chosen with `--region`.

use crate::han::StrokeCounting;
use crate::model::han_tables::layout::Language;
use crate::model::ids_table::Region;

/// Whose facts to give about a character.
#[derive(Clone, Copy, Debug)]
pub struct Locale {
    /// Whose stroke counts to give.
    pub counting: StrokeCounting,
    /// The languages whose readings `--info` shows, in order.
    pub languages: &'static [Language],
}

impl Locale {
    /// The locale of a region, or the default one for `None`.
    pub fn of(region: Option<Region>) -> Locale {
        let languages: &[Language] = match region.map(Region::name) {
            // Mainland China and Taiwan.
            Some("G" | "T") => &[Language::Mandarin],
            // Hong Kong and Macao.
            Some("H" | "M") => &[Language::Cantonese],
            Some("J") => &[Language::Japanese],
            // South Korea and North Korea.
            Some("K" | "P") => &[Language::Korean],
            Some("V") => &[Language::Vietnamese],
            _ => &[Language::Mandarin, Language::Japanese],
        };
        let counting =
            if languages == [Language::Japanese] { StrokeCounting::Japanese } else { StrokeCounting::Unihan };
        Locale { counting, languages }
    }

    pub fn is_japanese(&self) -> bool {
        self.languages == [Language::Japanese]
    }
}
