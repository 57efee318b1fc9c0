//! Decodes EUC-JP, so that EDICT can be read as it is published, with no `--encoding`.

use crate::input::encoding::as_in_jis;

/// Decodes the bytes as EUC-JP. Returns `None` if they are valid UTF-8, or are not valid EUC-JP.
pub fn decode_euc_jp(bytes: &[u8]) -> Option<String> {
    if simdutf8::basic::from_utf8(bytes).is_ok() {
        return None;
    }
    let text = encoding_rs::EUC_JP.decode_without_bom_handling_and_without_replacement(bytes)?;
    Some(as_in_jis(&text))
}
