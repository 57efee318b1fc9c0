//! Puts together the printer that the options ask for.

use std::sync::Arc;

use super::formats::{EntryFormat, Facts, Findings, Heads, Info, Json, PlainIds, ResultFormat, TreeFormat};
use super::gallery::{Gallery, ProgressListener, Records, SvgFiles};
use super::html::Page;
use super::options::{PictureOptions, PrintOptions, Shape, Summary};
use super::printer::Printer;
use super::sinks::{Aligned, Frame, Framing, Listing, Outlet, Sorted, Summariser};
use super::terminal::Sheet;
use super::write::Out;

/// Makes the printer for these options, which writes to `out`.
pub fn printer(options: PrintOptions, out: Out) -> Box<dyn Printer> {
    let frame = frame(&options, out);
    match options.shape {
        Shape::Entries => listing(EntryFormat::new(options), options, frame),
        Shape::Tree => listing(TreeFormat::new(options), options, frame),
        Shape::Findings => listing(Findings, options, frame),
        Shape::Heads => listing(Heads::new(&options), options, frame),
        Shape::Info if options.shows_all_facts => listing(Facts::new(options.colour), options, frame),
        Shape::Info => {
            let info = Info::new(options.locale);
            match options.terminal_width {
                Some(width) => listing(info, options, Aligned::new(frame, width, &options)),
                None => listing(info, options, frame),
            }
        }
        Shape::PlainIds(depth) => listing(PlainIds::new(depth), options, frame),
        Shape::Json => listing(Json::new(options.locale), options, frame),
        Shape::Summary(summary) => Box::new(Summariser::new(summary, options, frame)),
        Shape::Pictures(_) | Shape::Page => unreachable!("these shapes come with the options for pictures"),
    }
}

/// Makes the printer for results with pictures: in the terminal, on a page, or else in JSON.
pub fn picture_printer(
    mut options: PrintOptions,
    pictures: &PictureOptions,
    on_progress: ProgressListener,
    out: Out,
) -> Box<dyn Printer> {
    options.top = options.top.or(pictures.default_top);
    let painter = Arc::clone(&pictures.painter);
    if let Some(folder) = &pictures.folder {
        return Box::new(Gallery::new(SvgFiles::new(folder, out), painter, options, on_progress));
    }
    match options.shape {
        Shape::Pictures(medium) => {
            Box::new(Gallery::new(Sheet::new(medium, &options, out), painter, options, on_progress))
        }
        Shape::Page => {
            Box::new(Gallery::new(Page::new(&pictures.title, &options, out), painter, options, on_progress))
        }
        _ => {
            let records = Records::new(Json::new(options.locale), frame(&options, out));
            Box::new(Gallery::new(records, painter, options, on_progress))
        }
    }
}

fn frame(options: &PrintOptions, out: Out) -> Frame {
    let framing = if options.batch { batch_framing(options) } else { single_framing(options) };
    Frame::new(framing, result_limit(options), out)
}

/// Makes a printer that lists each hit, and that sorts the results first if the options say so.
fn listing(
    format: impl ResultFormat + 'static,
    options: PrintOptions,
    outlet: impl Outlet + 'static,
) -> Box<dyn Printer> {
    match options.sort {
        Some(order) => Box::new(Listing::new(format, options, Sorted::new(order, outlet))),
        None => Box::new(Listing::new(format, options, outlet)),
    }
}

/// The framing of a search that is not a batch.
fn single_framing(options: &PrintOptions) -> Framing {
    match options.shape {
        // These formats end their own results.
        Shape::Entries | Shape::Findings | Shape::Info | Shape::PlainIds(_) => Framing::Bare,
        Shape::Pictures(_) | Shape::Page => Framing::Bare,
        // A drawing ends its own lines too, so the extra line break leaves an empty line after it.
        Shape::Tree | Shape::Heads | Shape::Json => Framing::Lines,
        Shape::Summary(Summary::Nothing) => Framing::Bare,
        Shape::Summary(Summary::Count | Summary::CountOfHeads) => Framing::Lines,
        Shape::Summary(Summary::SourcesWithHits | Summary::SourcesWithoutHits) => {
            if options.ends_names_with_zero { Framing::Zeros } else { Framing::Lines }
        }
    }
}

/// The framing of a batch, whose reader must be able to tell where each answer ends.
fn batch_framing(options: &PrintOptions) -> Framing {
    match options.shape {
        Shape::Entries | Shape::Tree | Shape::Findings | Shape::Info | Shape::PlainIds(_) => Framing::Block,
        Shape::Json => Framing::JsonArray,
        Shape::Pictures(_) | Shape::Page | Shape::Summary(Summary::Nothing) => Framing::Bare,
        Shape::Heads | Shape::Summary(_) => Framing::Words,
    }
}

/// The most results that an answer may have.
fn result_limit(options: &PrintOptions) -> Option<u64> {
    match options.shape {
        // `--top` caps the value of each count, and not how many counts are printed.
        Shape::Summary(summary) if summary.is_count() => None,
        _ => options.top,
    }
}
