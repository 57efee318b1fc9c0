//! The `:PATTERN:`, `:FILE:` and `:LINE:` before an entry or a drawing.

use super::colour::{self, LINE, SOURCE};
use super::{PrintOptions, SourceLabel};
use crate::eids::{Cook, Style};

/// The style of entries and their prefixes, or if these are raw, of what can't be copied as it is.
pub fn style_for(options: PrintOptions) -> Style {
    fitted(if options.cooking.raw { Style::plain() } else { options.cooking.style }, options)
}

/// The style with the changes that `-o` and `--batch` call for.
pub fn fitted(style: Style, options: PrintOptions) -> Style {
    let style = if options.only_parts { style.for_parts() } else { style };
    if is_one_line(options) { style.on_one_line() } else { style }
}

/// Whether each result must be kept to one line.
pub fn is_one_line(options: PrintOptions) -> bool {
    options.batch || (options.only_parts && options.cooking.raw)
}

pub struct Prefixes {
    options: PrintOptions,
    pattern: Option<String>,
    /// What goes before each entry of this source, with the colours.
    labels: Vec<(Vec<u8>, &'static [u8])>,
    /// Those as they were last written, and the column that they reached.
    written: Option<(Vec<u8>, usize)>,
}

impl Prefixes {
    pub fn new(options: PrintOptions) -> Self {
        Prefixes { options, pattern: None, labels: Vec::new(), written: None }
    }

    pub fn start_answer(&mut self, pattern: &str) {
        self.pattern = Some(pattern.to_owned());
    }

    pub fn start_source(&mut self, label: SourceLabel<'_>) {
        let pattern = self.pattern.clone().map(|pattern| (pattern.into_bytes(), LINE));
        let file = label.is_shown.then(|| (label.path.as_os_str().as_encoded_bytes().to_vec(), SOURCE));
        (self.labels, self.written) = (pattern.into_iter().chain(file).collect(), None);
    }

    #[inline(always)]
    pub fn write(&mut self, line: u64, cook: &mut Cook, out: &mut Vec<u8>) {
        let PrintOptions { colour: has_colour, cooking, line_numbers, .. } = self.options;
        if !self.labels.is_empty() {
            cook.repeat(&mut self.written, out, |cook, out| {
                for (label, colour) in &self.labels {
                    colour::paint(has_colour.then_some(colour), out, |out| match str::from_utf8(label) {
                        Err(_) if cooking.raw => push_as_it_is(label, out),
                        _ => cook.prefix(&String::from_utf8_lossy(label), out),
                    });
                }
            });
        }
        if line_numbers {
            colour::paint(has_colour.then_some(LINE), out, |out| cook.prefix(&line.to_string(), out));
        }
    }
}

/// A prefix for a file name that isn't UTF-8. As in grep's output, its bytes still name the file.
fn push_as_it_is(label: &[u8], out: &mut Vec<u8>) {
    out.push(b':');
    for &byte in label {
        out.extend(matches!(byte, b':' | b'\\').then_some(b'\\').into_iter().chain([byte]));
    }
    out.push(b':');
}
