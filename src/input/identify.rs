//! Decodes an opened input and tells its format, from as little of it as will do.

use anyhow::Result;

use super::encoding::{Content, NotUtf8, Packing};
use super::format::Format;
use super::formats::{self, SAMPLE_BYTES, Sample, detect};
use super::io::{Bytes, Peek, Stream, ZIP_SIGNATURE};
use super::options::ReadOptions;
use super::source::{Input, Opened};
use crate::model::eids::Utf8Counts;

/// One page is nearly always enough to tell a format, and a look-up should touch no more.
const FIRST_SAMPLE_BYTES: usize = 4 << 10;
/// A sample of a file that proves too short is tried again so many times longer.
const FILE_SAMPLE_GROWTH: usize = 8;
/// A long sample of a stream is tried again only when it has grown by one part in so many.
/// Otherwise short reads would have the same start examined over and over.
const STREAM_SAMPLE_GROWTH: usize = 8;

/// Returns the input as UTF-8, and its format.
pub fn identify(opened: Opened, input: &Input, options: &ReadOptions) -> Result<(Opened, Format)> {
    let options = input.own_options(options);
    let given = given_format(input, &options);
    // A workbook is no text, so it is left as it is for the importer.
    let (opened, is_workbook) = recognise_workbook(opened)?;
    if is_workbook && matches!(given, None | Some(Format::Table)) {
        return Ok((opened, Format::Table));
    }
    let packing = match &opened {
        Opened::Drawings(_) => return Ok((opened, Format::KanjiVg)),
        Opened::Whole { bytes, .. } => Packing::of(bytes, options.encoding),
        Opened::Stream(_) => Packing::Packed,
    };
    if let (Opened::Whole { bytes, .. }, Packing::Plain { .. } | Packing::Unknown) = (&opened, &packing) {
        let format = format_of_whole(bytes, given)?;
        return Ok((opened, format));
    }
    identify_stream(input.unpack(opened, &packing, Content::Dictionary, &options)?, given)
}

/// The format that the user has named, or that the input's name settles.
pub fn given_format(input: &Input, options: &ReadOptions) -> Option<Format> {
    if options.format.is_none() && input.has_eids_name() { Some(Format::Eids) } else { options.format }
}

pub fn format_of_whole(bytes: &[u8], given: Option<Format>) -> Result<Format> {
    let mut length = FIRST_SAMPLE_BYTES;
    loop {
        let sample =
            Sample { bytes: &bytes[..bytes.len().min(length)], is_everything: bytes.len() <= length };
        if let Some(format) = detect(sample, given, || Utf8Counts::is_other_encoding(bytes))? {
            return Ok(format);
        }
        length = SAMPLE_BYTES.min(length * FILE_SAMPLE_GROWTH);
    }
}

fn identify_stream(stream: Stream, given: Option<Format>) -> Result<(Opened, Format)> {
    let mut peek = Peek::new(stream);
    loop {
        let tried = peek.seen.len();
        let growth = if tried > FIRST_SAMPLE_BYTES { tried / STREAM_SAMPLE_GROWTH } else { 0 };
        while !peek.has_ended && peek.seen.len() <= tried + growth {
            peek.see_more()?;
        }

        let sample = Sample { bytes: &peek.seen, is_everything: peek.has_ended };
        match detect(sample, given, || true) {
            Ok(None) => {}
            Ok(Some(format)) => return Ok((Opened::Stream(peek.into_stream()), format)),
            // A few stray bytes at the start don't condemn a file, so they mustn't condemn a pipe.
            Err(error) if error.is::<NotUtf8>() && !peek.has_ended => {
                let bytes = Bytes::read_all(peek.into_stream()).map_err(|_| error)?;
                let format = format_of_whole(&bytes, given)?;
                return Ok((Opened::Whole { bytes, stamp: None }, format));
            }
            Err(error) => return Err(error),
        }
    }
}

/// Returns the input again, and whether it starts as a workbook does.
fn recognise_workbook(opened: Opened) -> Result<(Opened, bool)> {
    match opened {
        Opened::Drawings(_) => Ok((opened, false)),
        Opened::Whole { ref bytes, .. } => {
            let is_workbook = formats::is_workbook(bytes);
            Ok((opened, is_workbook))
        }
        Opened::Stream(stream) => {
            let mut peek = Peek::new(stream);
            while !peek.has_ended && ZIP_SIGNATURE.starts_with(&peek.seen) {
                peek.see_more()?;
            }
            let is_workbook = formats::is_workbook(&peek.seen);
            Ok((Opened::Stream(peek.into_stream()), is_workbook))
        }
    }
}
