//! Writes the `:PATTERN:`, `:FILE:` and `:LINE:` before an entry or a drawing.
//!
//! In EIDS, `:text:` is a unary functor. So `:dict.eids::12:【林】⿰木木` is still one tree, and the
//! output can be searched again.

use crate::model::eids::Cook;
use crate::output::options::PrintOptions;
use crate::output::printer::SourceLabel;
use crate::output::write::{LINE, SOURCE, colour};

/// The prefixes of the current answer and source.
pub struct Prefixes {
    options: PrintOptions,
    /// The pattern that is being answered, in a batch.
    pattern: Option<String>,
    /// The prefixes that are the same for every entry of this source.
    fixed: Vec<Prefix>,
    /// The text of `fixed` once it has been written, and the column that it reached.
    /// [`Cook::repeat`] fills this in, and copies it for later entries.
    fixed_cache: Option<(Vec<u8>, usize)>,
}

impl Prefixes {
    pub fn new(options: PrintOptions) -> Self {
        Prefixes { options, pattern: None, fixed: Vec::new(), fixed_cache: None }
    }

    pub fn start_answer(&mut self, pattern: &str) {
        self.pattern = Some(pattern.to_owned());
    }

    pub fn start_source(&mut self, label: SourceLabel<'_>) {
        self.fixed.clear();
        self.fixed_cache = None;

        if let Some(pattern) = &self.pattern {
            self.fixed
                .push(Prefix { text: self.options.shown_name(pattern.as_bytes()).into(), colour: LINE });
        }
        if label.is_shown {
            let path = label.path.as_os_str().as_encoded_bytes();
            self.fixed.push(Prefix { text: self.options.shown_name(path).into(), colour: SOURCE });
        }
    }

    /// Writes the prefixes of the entry that starts on `line`, in the style of `cook`.
    #[inline(always)]
    pub fn write(&mut self, line: u64, cook: &mut Cook, out: &mut Vec<u8>) {
        if !self.fixed.is_empty() {
            cook.repeat(&mut self.fixed_cache, out, |cook, out| {
                for prefix in &self.fixed {
                    prefix.write(&self.options, cook, out);
                }
            });
        }

        if self.options.line_numbers {
            let colour = self.options.colour.then_some(LINE);
            colour::paint(colour, out, |out| cook.prefix(&line.to_string(), out));
        }
    }
}

/// A pattern or a file name, and the colour that it has if the output is coloured.
struct Prefix {
    text: Vec<u8>,
    colour: &'static [u8],
}

impl Prefix {
    fn write(&self, options: &PrintOptions, cook: &mut Cook, out: &mut Vec<u8>) {
        let colour = options.colour.then_some(self.colour);
        colour::paint(colour, out, |out| {
            if options.cooking.raw && str::from_utf8(&self.text).is_err() {
                push_raw_prefix(&self.text, out);
            } else {
                cook.prefix(&String::from_utf8_lossy(&self.text), out);
            }
        });
    }
}

/// Writes the prefix for a file name that isn't UTF-8. As in grep's output, its bytes are kept, so
/// that they still name the file.
fn push_raw_prefix(name: &[u8], out: &mut Vec<u8>) {
    out.push(b':');
    for &byte in name {
        if matches!(byte, b':' | b'\\') {
            out.push(b'\\');
        }
        out.push(byte);
    }
    out.push(b':');
}
