//! Writes an outline as the data of an SVG path.
//!
//! A page holds a thousand of these, so they are short: whole numbers, each relative to the point before,
//! with no separator or command letter that SVG lets one leave out.

use std::fmt::Write;

use crate::font::{Outline, Point, Segment};

pub fn path_data(outline: &Outline) -> String {
    let mut writer = PathWriter::default();
    for contour in &outline.contours {
        let start = rounded(contour.start());
        writer.command('m', &[start]);
        let mut segments = contour.segments().peekable();
        while let Some(segment) = segments.next() {
            match segment {
                // Closing the contour draws its last line.
                Segment::Line(_) if segments.peek().is_none() => {}
                Segment::Line(end) => writer.line(rounded(end)),
                Segment::Quadratic(control, end) => writer.command('q', &[control, end].map(rounded)),
                Segment::Cubic(first, second, end) => writer.command('c', &[first, second, end].map(rounded)),
            }
        }
        writer.letter('z');
        writer.pen = start;
    }
    writer.text
}

fn rounded(point: Point) -> [i32; 2] {
    [point.x, point.y].map(|value| (value + 0.5f32.copysign(value)) as i32)
}

#[derive(Default)]
struct PathWriter {
    text: String,
    pen: [i32; 2],
    last_letter: Option<char>,
}

impl PathWriter {
    fn line(&mut self, end: [i32; 2]) {
        match [end[0] - self.pen[0], end[1] - self.pen[1]] {
            [0, 0] => {}
            [across, 0] => {
                self.letter('h');
                self.number(across);
            }
            [0, down] => {
                self.letter('v');
                self.number(down);
            }
            _ => self.command('l', &[end]),
        }
        self.pen = end;
    }

    fn command(&mut self, letter: char, points: &[[i32; 2]]) {
        self.letter(letter);
        let [pen_x, pen_y] = self.pen;
        for &[x, y] in points {
            self.number(x - pen_x);
            self.number(y - pen_y);
            self.pen = [x, y];
        }
    }

    fn letter(&mut self, letter: char) {
        if self.last_letter != Some(letter) {
            self.text.push(letter);
        }
        self.last_letter = Some(letter);
    }

    fn number(&mut self, value: i32) {
        if value >= 0 && self.text.ends_with(|c: char| c.is_ascii_digit()) {
            self.text.push(' ');
        }
        write!(self.text, "{value}").expect("a string takes any text");
    }
}
