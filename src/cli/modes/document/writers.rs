//! Lays the help out for a terminal, and the manual page for man.

use std::io;

use clap_mangen::roff::{Roff, bold, roman};

use super::completions;
use super::content::{self, ABOUT, Topic, USAGE};
use crate::model::eids::text_width;
use crate::output::{Out, WriteError};

/// The help is wrapped for the narrowest of the usual terminals.
const WIDTH: usize = 80;
const MARGIN: &str = "  ";

pub fn write_summary(out: &mut Out) -> Result<(), WriteError> {
    write_opening(out)?;
    write_topic(&content::common_options(), out)?;
    out.line("\n--help has all the options and operators.")
}

pub fn write_help(out: &mut Out) -> Result<(), WriteError> {
    write_opening(out)?;
    // The last options are those that few people need, so everything else comes before them.
    let mut options = content::all_options();
    let seldom_needed = options.next_back();
    for topic in options.chain(content::reference()).chain(seldom_needed) {
        write_topic(&topic, out)?;
    }
    Ok(())
}

fn write_opening(out: &mut Out) -> Result<(), WriteError> {
    out.line(format_args!("idsgrep: {ABOUT}"))?;
    write_topic(&content::examples(), out)?;
    out.line(format_args!("\nUsage: {USAGE}"))
}

/// Writes the terms in one column, and their meanings wrapped in another.
fn write_topic(topic: &Topic, out: &mut Out) -> Result<(), WriteError> {
    out.line(format_args!("\n{}:", topic.title))?;
    let term_width =
        topic.definitions.iter().map(|definition| text_width(&definition.term)).max().unwrap_or(0);
    for definition in &topic.definitions {
        let padding = " ".repeat(term_width - text_width(&definition.term) + 1);
        let mut line = format!("{MARGIN}{}{padding}", definition.term);
        let indent = " ".repeat(text_width(&line));
        for word in definition.meaning.split(' ') {
            if text_width(&line) + 1 + text_width(word) > WIDTH {
                out.line(&line)?;
                line.clone_from(&indent);
            }
            line.push(' ');
            line.push_str(word);
        }
        out.line(line)?;
    }
    Ok(())
}

pub fn write_manual_page(out: &mut Out) -> io::Result<()> {
    let man = clap_mangen::Man::new(completions::command());
    man.render_title(out)?;
    man.render_name_section(out)?;

    let mut page = Roff::new();
    page.control("SH", ["SYNOPSIS"]).text([roman(USAGE)]);
    add_section(&mut page, "", content::examples());
    for topic in content::all_options() {
        add_section(&mut page, "Options: ", topic);
    }
    for topic in content::reference() {
        add_section(&mut page, "", topic);
    }
    page.to_writer(out)
}

fn add_section(page: &mut Roff, title_prefix: &str, topic: Topic) {
    let title = format!("{title_prefix}{}", topic.title).to_uppercase();
    page.control("SH", [title.as_str()]);
    for definition in topic.definitions {
        page.control("TP", []).text([bold(definition.term.trim_start())]).text([roman(definition.meaning)]);
    }
}
