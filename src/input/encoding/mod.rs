//! Takes gzip and other encodings off an input, which leaves UTF-8.

mod decode;
mod guess;
mod lost_characters;
mod names;
mod sniff;
mod unpack;

pub use decode::{DoubleByte, ENCODING_ADVICE, NotUtf8, Told, as_in_jis, transcode, valid_text};
pub use lost_characters::check_for_lost_characters;
pub use names::{Charset, Coding, parse_encoding};
pub use sniff::Content;
pub use unpack::{Packing, decode_names, is_binary, is_gzip, is_plain, unpack};
