//! Opens an input of `-t` or `--resolve`, which may be a text or an archive of them.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, bail};

use super::archive::{Archive, Member};
use super::encoding::{Charset, Content, DoubleByte, NotUtf8, Packing, Told, is_binary, is_gzip, transcode};
use super::io::{Bytes, Gunzip, Holding, Peek, Stream, ZIP_SIGNATURE, file_kind};
use super::options::ReadOptions;
use super::source::{FoundBy, Input, Opened, Unreadable};

pub enum TextOrArchive {
    Text(RunningText),
    Archive(Archive),
    /// The input is no text, and the user didn't name it.
    PassedOver,
}

pub enum RunningText {
    /// UTF-8 that is all in memory. So many bytes at its start are known to be ASCII.
    Plain {
        bytes: Bytes,
        ascii_bytes: usize,
    },
    Encoded(EncodedText),
    /// UTF-8 that is still arriving, or being unpacked.
    Stream(Stream),
}

/// A text that is all in memory, and has yet to be decoded.
pub struct EncodedText {
    pub bytes: Bytes,
    charset: Charset,
    told: Told,
}

impl EncodedText {
    pub fn double_byte(&self) -> Option<DoubleByte> {
        DoubleByte::of(self.charset)
    }

    /// The text in UTF-8.
    pub fn into_stream(self) -> Stream {
        transcode(Box::new(self.bytes.into_reader()), self.charset, self.told, 1)
    }
}

impl RunningText {
    /// How many bytes it has, if it is all in memory.
    pub fn size(&self) -> Option<usize> {
        match self {
            RunningText::Plain { bytes, .. } | RunningText::Encoded(EncodedText { bytes, .. }) => {
                Some(bytes.len())
            }
            RunningText::Stream(_) => None,
        }
    }

    /// The text in UTF-8.
    pub fn into_stream(self) -> Stream {
        match self {
            RunningText::Plain { bytes, .. } => Box::new(bytes.into_reader()),
            RunningText::Encoded(encoded) => encoded.into_stream(),
            RunningText::Stream(stream) => stream,
        }
    }
}

pub fn open_text(input: &Input, options: &ReadOptions) -> Result<TextOrArchive> {
    match input.open(Holding::MappedIfLarge)? {
        Opened::Drawings(_) => Err(Unreadable::folder().into()),
        Opened::Whole { bytes, .. } if !is_gzip(&bytes) => open_whole(bytes, input, options),
        other => open_stream(other.into_stream()?, input, options),
    }
}

fn open_whole(bytes: Bytes, input: &Input, options: &ReadOptions) -> Result<TextOrArchive> {
    if is_archive(&bytes, input, options) {
        return Ok(TextOrArchive::Archive(Archive::new(bytes)?));
    }
    if is_passed_over(&bytes, input, options)? {
        return Ok(TextOrArchive::PassedOver);
    }
    Ok(TextOrArchive::Text(match Packing::of(&bytes, options.encoding) {
        Packing::Plain { ascii_bytes } => RunningText::Plain { bytes, ascii_bytes },
        Packing::Encoded(charset, told) => RunningText::Encoded(EncodedText { bytes, charset, told }),
        Packing::Packed => unpacked(Box::new(bytes.into_reader()), input, options)?,
        // Nothing would be found in it, and that would pass for an answer.
        Packing::Unknown => bail!(NotUtf8),
    }))
}

fn open_stream(stream: Stream, input: &Input, options: &ReadOptions) -> Result<TextOrArchive> {
    let mut peek = peek_at_signature(stream)?;
    if is_gzip(&peek.seen) {
        peek =
            peek_at_signature(Box::new(Gunzip::new(peek.into_stream(), &input.name(), options.on_problem)))?;
    }
    if is_archive(&peek.seen, input, options) {
        return Ok(TextOrArchive::Archive(Archive::new(Bytes::read_all(peek.into_stream())?)?));
    }
    if is_passed_over(&peek.seen, input, options)? {
        return Ok(TextOrArchive::PassedOver);
    }
    Ok(TextOrArchive::Text(unpacked(peek.into_stream(), input, options)?))
}

fn unpacked(stream: Stream, input: &Input, options: &ReadOptions) -> Result<RunningText> {
    Ok(RunningText::Stream(input.unpack_stream(
        stream,
        options.encoding,
        Content::RunningText,
        options.on_problem,
    )?))
}

/// One read nearly always brings a signature whole, and a text's first line must not wait for a second.
fn peek_at_signature(stream: Stream) -> Result<Peek> {
    let mut peek = Peek::new(stream);
    while !peek.has_ended && ZIP_SIGNATURE.starts_with(&peek.seen) {
        peek.see_more()?;
    }
    Ok(peek)
}

/// An archive inside another is just a binary member.
fn is_archive(start: &[u8], input: &Input, options: &ReadOptions) -> bool {
    start.starts_with(ZIP_SIGNATURE) && !options.takes_all_as_text && !input.is_member()
}

/// Whether the file is of a kind that can't be searched. That is an error if the user has named it.
fn is_passed_over(start: &[u8], input: &Input, options: &ReadOptions) -> Result<bool> {
    match file_kind(start).filter(|kind| kind.hides_text && !options.takes_all_as_text) {
        Some(kind) if input.is_named() => {
            bail!("this is {}, or add -a to read its bytes as text", kind.description)
        }
        Some(_) => Ok(true),
        None => {
            let wants_only_text = input.is_member() || (options.passes_over_binary && !input.is_named());
            Ok(wants_only_text && is_binary(start, options.encoding))
        }
    }
}

/// The members of the archive that has this name, with names such as `book.epub/OPS/1.xhtml`.
pub fn members_as_inputs(archive: &Archive, name: &Path, options: &ReadOptions) -> Vec<Input> {
    let members = archive.members(options.encoding).into_iter();
    members.map(|(own_name, member)| member_as_input(name, &own_name, member)).collect()
}

pub fn member_as_input(archive_name: &Path, own_name: &str, member: Member) -> Input {
    let mut path = OsString::from(archive_name);
    path.push(format!("/{own_name}"));
    Input::file(path.into(), FoundBy::Archive(Box::new(member)))
}
