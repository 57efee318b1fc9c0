//! Builds a picture by squeezing each part's glyph into a box.

use anyhow::Result;

use super::dotted_box::dotted_box;
use super::fonts::Typeface;
use super::form::Form;
use super::geometry::{Rect, Stretch};
use super::image::Picture;
use super::operator::Operator;
use super::outline::Outline;
use crate::dict::built_in_index;
use crate::eids::Text;
use crate::han::StrokeCounting;
use crate::index::{Part, Subtree};

/// Where a character's ink usually is.
const BODY: Rect = Rect::new(50.0, 50.0, 950.0, 950.0);

pub fn build(font: &Typeface, form: &Form) -> Result<Picture> {
    let mut picture = Picture {
        is_built: true,
        has_missing_part: false,
        font: font.name(),
        donors: Vec::new(),
        outline: Outline::default(),
    };
    let looked_up = form.character().filter(|_| form.parts.is_empty()).and_then(built_in_form);
    draw(font, looked_up.as_ref().unwrap_or(form), BODY, &mut picture)?;
    Ok(picture)
}

fn built_in_form(character: char) -> Option<Form> {
    let index = built_in_index(None);
    let table = &index.parts(&[])?;
    let head = Text::Char(character);
    let id = table.near_head(head).find(|&id| table.head(id) == Some(head))?;
    Some(Form::of_tree(Subtree::Stored(Part { table, id })))
}

fn draw(font: &Typeface, form: &Form, rect: Rect, picture: &mut Picture) -> Result<()> {
    if let Some(character) = form.character()
        && let Some(mut outline) = font.outline(character)?
    {
        let stretch = Stretch::between(BODY, rect);
        outline.move_points(|point| stretch.apply(point));
        picture.outline.contours.extend(outline.contours);
        return Ok(());
    }
    match form.operator {
        None => {
            picture.has_missing_part = true;
            picture.outline.contours.extend(dotted_box(rect).contours);
        }
        Some(Operator::Sequence(axis)) => {
            let total: f32 = form.parts.iter().map(weight).sum();
            let mut slot = rect;
            for part in &form.parts {
                slot.max[axis] = slot.min[axis] + rect.size()[axis] * weight(part) / total;
                draw(font, part, slot, picture)?;
                slot.min[axis] = slot.max[axis];
            }
        }
        Some(Operator::Enclosure(walls)) => {
            draw(font, &form.parts[0], rect, picture)?;
            draw(font, &form.parts[1], rect.part(walls.usual_room()), picture)?;
        }
        Some(_) => {
            for part in &form.parts {
                draw(font, part, rect, picture)?;
            }
        }
    }
    Ok(())
}

fn weight(form: &Form) -> f32 {
    match form.character().and_then(|character| StrokeCounting::Unihan.strokes(character)) {
        Some(strokes) => (strokes as f32).sqrt(),
        None => form.parts.iter().map(weight).sum::<f32>().max(1.0),
    }
}
