//! Reads kitty's, iTerm2's and the sixel sequences back into pixels, as strictly as their specifications allow.

use std::collections::HashMap;
use std::io::Cursor;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::outline_font::Bar;

pub type Colour = [u8; 3];

/// A picture, in which each pixel has red, green, blue and opacity.
pub struct Image {
    pub width: usize,
    pub height: usize,
    pixels: Vec<[u8; 4]>,
    /// The columns and the rows that it is to cover, if its protocol says.
    pub cells: Option<[usize; 2]>,
}

impl Image {
    /// Checks that the image, on a terminal whose background is `screen`, is these bars in `ink` on `paper`.
    #[track_caller]
    pub fn assert_shows(&self, bars: &[Bar], ink: Colour, paper: Colour, screen: Colour) {
        let side = self.width.min(self.height);
        // A pixel on an edge is a blend, and may be anything.
        let margin = 1000 / side as i16 + 1;
        let mut inked = 0;
        for (index, &[red, green, blue, opacity]) in self.pixels.iter().enumerate() {
            let in_em = |pixel: usize, length: usize| {
                ((2 * pixel as i32 + 1 - (length - side) as i32) * 500 / side as i32) as i16
            };
            let x = in_em(index % self.width, self.width);
            let y = in_em(index / self.width, self.height);
            let is_within = |grown: i16| {
                let has = |bar: &Bar| {
                    (bar[0] - grown..bar[2] + grown).contains(&x)
                        && (bar[1] - grown..bar[3] + grown).contains(&y)
                };
                bars.iter().any(has)
            };
            if is_within(margin) != is_within(-margin) {
                continue;
            }
            let expected = if is_within(0) { ink } else { paper };
            let seen = if opacity == 0 { screen } else { [red, green, blue] };
            // Sixel's colours are in hundredths.
            let is_close = seen.iter().zip(expected).all(|(seen, expected)| seen.abs_diff(expected) <= 2);
            assert!(is_close && matches!(opacity, 0 | 255), "{seen:?} at {x}, {y} is not {expected:?}");
            inked += usize::from(is_within(0));
        }
        assert!(inked > 100, "only {inked} pixels have ink");
    }
}

/// The text between each `start` and the next `end`.
fn sequences<'a>(output: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    output.split(start).skip(1).map(move |rest| rest.split_once(end).expect("a sequence is closed").0)
}

fn arguments(text: &str, separator: char) -> HashMap<&str, &str> {
    text.split(separator).map(|pair| pair.split_once('=').expect("each argument has a value")).collect()
}

fn decode_png(file: &[u8], cells: [&str; 2]) -> Image {
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::EXPAND | png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    reader.finish().unwrap();
    assert_eq!(frame.color_type, png::ColorType::Rgba);
    Image {
        width: frame.width as usize,
        height: frame.height as usize,
        pixels: bytes.as_chunks().0.to_vec(),
        cells: Some(cells.map(|count| count.parse().unwrap())),
    }
}

pub fn kitty_images(output: &str) -> Vec<Image> {
    let mut images = Vec::new();
    let mut unfinished: Option<(HashMap<&str, &str>, String)> = None;
    for sequence in sequences(output, "\x1b_G", "\x1b\\").filter(|sequence| !sequence.contains("a=q")) {
        let (control, chunk) = sequence.split_once(';').unwrap();
        let keys = arguments(control, ',');
        assert!(chunk.len() <= 4096 && chunk.len() % 4 == 0);
        assert_eq!(keys["q"], "2", "a reply would land at the prompt");
        assert!(unfinished.is_none() || keys.len() == 2, "a later chunk may have only m and q");
        let is_last = keys["m"] == "0";

        let (first, mut payload) = unfinished.take().unwrap_or((keys, String::new()));
        payload += chunk;
        if is_last {
            assert_eq!([first["a"], first["f"]], ["T", "100"]);
            images.push(decode_png(&BASE64_STANDARD.decode(payload).unwrap(), [first["c"], first["r"]]));
        } else {
            unfinished = Some((first, payload));
        }
    }
    assert!(unfinished.is_none());
    images
}

pub fn iterm2_images(output: &str) -> Vec<Image> {
    let decode = |sequence: &str| {
        let (control, payload) = sequence.split_once(':').unwrap();
        let keys = arguments(control, ';');
        let file = BASE64_STANDARD.decode(payload).unwrap();
        assert_eq!([keys["inline"], keys["size"]], ["1", &file.len().to_string()]);
        decode_png(&file, [keys["width"], keys["height"]])
    };
    sequences(output, "\x1b]1337;File=", "\x07").map(decode).collect()
}

pub fn sixel_images(output: &str) -> Vec<Image> {
    sequences(output, "\x1bP", "\x1b\\").map(decode_sixel).collect()
}

/// Takes the numbers, with semicolons between them, from the start of the text.
fn take_numbers(text: &mut &str) -> Vec<usize> {
    let (numbers, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != ';').unwrap_or(text.len()));
    *text = rest;
    numbers.split(';').map(|number| number.parse().unwrap()).collect()
}

fn decode_sixel(mut text: &str) -> Image {
    assert_eq!(take_numbers(&mut text)[1], 1, "pixels with no colour must be left alone");
    text = text.strip_prefix("q\"").unwrap();
    let [1, 1, width, height] = take_numbers(&mut text)[..] else { panic!("the pixels must be square") };
    let mut image = Image { width, height, pixels: vec![[0; 4]; width * height], cells: None };

    let mut palette = HashMap::new();
    let mut colour = None;
    let mut x = 0;
    let mut top = 0;
    let mut repeats = 1;
    while let Some(command) = text.bytes().next() {
        text = &text[1..];
        match command {
            b'#' => match take_numbers(&mut text)[..] {
                [register] => colour = Some(palette[&register]),
                [register @ 0..16, 2, red @ 0..=100, green @ 0..=100, blue @ 0..=100] => {
                    palette
                        .insert(register, [red, green, blue, 100].map(|percent| (percent * 255 / 100) as u8));
                }
                ref other => panic!("no colour: {other:?}"),
            },
            b'!' => repeats = take_numbers(&mut text)[0],
            b'$' => x = 0,
            b'-' => (x, top) = (0, top + 6),
            b'?'..=b'~' => {
                assert!(x + repeats <= width);
                for row in (0..6).filter(|row| ((command - b'?') >> row) & 1 != 0) {
                    image.pixels[(top + row) * width + x..][..repeats].fill(colour.unwrap());
                }
                x += repeats;
                repeats = 1;
            }
            _ => panic!("{:?} is no command of sixel's", char::from(command)),
        }
    }
    image
}
