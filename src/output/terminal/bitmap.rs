//! A picture as pixels, and the colours that it is given.

use crate::picture::Picture;

/// Red, green and blue.
pub type Colour = [u8; 3];

pub const FULL_INK: u8 = u8::MAX;

#[derive(Clone, Copy)]
pub struct Inks {
    pub ink: Colour,
    pub paper: Colour,
    /// The paper is the terminal's own background, so it need not be painted.
    pub is_paper_clear: bool,
}

impl Inks {
    /// A picture that brings its own paper can be read on any background.
    pub const BLACK_ON_WHITE: Inks = Inks { ink: [0; 3], paper: [255; 3], is_paper_clear: false };

    /// The colour of paper with so much ink on it.
    pub fn blend(&self, amount: u8) -> Colour {
        let (amount, full) = (u32::from(amount), u32::from(FULL_INK));
        let mix = |ink: u8, paper: u8| (u32::from(ink) * amount + u32::from(paper) * (full - amount)) / full;
        std::array::from_fn(|channel| mix(self.ink[channel], self.paper[channel]) as u8)
    }
}

pub struct Bitmap {
    pub width: usize,
    pub height: usize,
    /// The amount of ink on each pixel, a row at a time from the top.
    pub pixels: Vec<u8>,
}

impl Bitmap {
    /// Draws the picture as large as it can be, in the middle of a sheet of this size.
    pub fn of(picture: &Picture, width: usize, height: usize) -> Bitmap {
        let side = width.min(height);
        let left = (width - side) / 2;
        let top = (height - side) / 2;
        let mut pixels = vec![0; width * height];
        for (number, row) in picture.rasterise(side).chunks(side).enumerate() {
            let start = (top + number) * width + left;
            pixels[start..start + side].copy_from_slice(row);
        }
        Bitmap { width, height, pixels }
    }

    /// A PNG file, whose palette has a colour for each amount of ink.
    pub fn png(&self, inks: &Inks) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_compression(png::Compression::Fast);
        let amounts = 0..=FULL_INK;
        if inks.is_paper_clear {
            encoder.set_palette(inks.ink.repeat(amounts.len()));
            encoder.set_trns(amounts.collect::<Vec<u8>>());
        } else {
            encoder.set_palette(amounts.flat_map(|amount| inks.blend(amount)).collect::<Vec<u8>>());
        }

        let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(&self.pixels));
        written.expect("a bitmap has as many pixels as its size says, and writing to memory can't fail");
        file
    }
}
