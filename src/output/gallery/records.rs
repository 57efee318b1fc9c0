//! `--draw --json`: adds the picture to each record. docs/reference/pictures.md has the schema.

use super::illustration::Illustration;
use super::view::{Ending, ProposedRow, View};
use crate::output::formats::{Item, Json, ResultFormat};
use crate::output::printer::SourceLabel;
use crate::output::sinks::{Frame, Outlet};
use crate::output::write::{JsonObject, Out, WriteResult, push_array, push_string};
use crate::picture::Picture;

pub struct Records {
    json: Json,
    frame: Frame,
    /// The key `row_picture` and its value, for the findings of the current row.
    row_picture: Vec<u8>,
}

impl Records {
    pub fn new(json: Json, frame: Frame) -> Records {
        Records { json, frame, row_picture: Vec::new() }
    }
}

impl View for Records {
    /// The record that `--json` alone would print, without its closing brace.
    type Facts = Vec<u8>;

    const IS_FOR_PROGRAMS: bool = true;

    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.json.start_source(label);
    }

    fn facts_of(&mut self, item: &Item<'_>) -> Vec<u8> {
        let mut record = Out::default();
        self.json.write(item, &mut record).expect("writing to memory can't fail");
        record.buffer.pop();
        record.buffer
    }

    fn start_answer(&mut self, pattern: &str) -> WriteResult {
        self.frame.start_answer(pattern)
    }

    fn start_row(&mut self, _row: &ProposedRow, illustration: &Illustration) -> WriteResult {
        // A program has the picture that it gave.
        if illustration.picture.given.is_none() {
            self.row_picture = b",\"row_picture\":".to_vec();
            push_picture(&illustration.picture, &mut self.row_picture);
        }
        Ok(())
    }

    fn show(&mut self, open_record: &Vec<u8>, illustrations: &[Illustration]) -> WriteResult {
        let mut record = open_record.clone();
        record.extend_from_slice(b",\"picture\":");
        push_picture(&illustrations[0].picture, &mut record);
        if illustrations.len() > 1 {
            record.extend_from_slice(b",\"pictures\":");
            push_array(illustrations, &mut record, |illustration, out| {
                push_picture(&illustration.picture, out)
            });
        }
        record.extend_from_slice(&self.row_picture);
        record.push(b'}');
        self.frame.push_result(&record)
    }

    fn end_answer(&mut self, ending: Ending<'_>) -> WriteResult {
        self.frame.end_answer(ending.error)
    }

    fn out(&mut self) -> &mut Out {
        &mut self.frame.out
    }
}

fn push_picture(picture: &Picture, out: &mut Vec<u8>) {
    let mut object = JsonObject::new(out);
    object.string("svg", &picture.svg());
    object.boolean("built", picture.is_built);
    object.boolean("complete", !picture.has_missing_part);
    object.string("font", &picture.font);
    push_array(&picture.donors, object.key("donors"), |donor, out| {
        push_string(donor.to_string().as_bytes(), out)
    });
    object.boolean("rough", picture.is_rough);
    object.close();
}
