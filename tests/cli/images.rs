//! `--image`, on characters that are drawn here from bars.

use std::io::Cursor;

use image::codecs::gif::GifEncoder;
use image::{DynamicImage, Frame, ImageFormat, Rgba, RgbaImage, imageops};
use serde_json::Value;

use crate::outline_font::{Bar, font_of_bars};
use crate::sandbox::Sandbox;

const MOUNTAIN: [Bar; 4] =
    [[460, 70, 540, 880], [110, 300, 190, 930], [810, 300, 890, 930], [110, 800, 890, 880]];
const RIGHT: [Bar; 5] = [
    [100, 120, 900, 200],
    [470, 120, 550, 880],
    [470, 450, 840, 530],
    [200, 390, 280, 880],
    [50, 820, 950, 900],
];
const BLACK: [u8; 4] = [0, 0, 0, 255];
const WHITE: [u8; 4] = [255; 4];

/// Draws a character's square with its top left at `corner`. Whatever falls outside the picture is cut off.
fn draw(image: &mut RgbaImage, bars: &[Bar], corner: [i32; 2], side: i32, ink: [u8; 4]) {
    for (x, y, pixel) in image.enumerate_pixels_mut() {
        let [x, y] = [x as i32 - corner[0], y as i32 - corner[1]].map(|place| (1000 * place + 500) / side);
        let covers = |bar: &Bar| {
            (bar[0].into()..bar[2].into()).contains(&x) && (bar[1].into()..bar[3].into()).contains(&y)
        };
        if bars.iter().any(covers) {
            *pixel = Rgba(ink);
        }
    }
}

fn picture(bars: &[Bar], ink: [u8; 4], paper: [u8; 4]) -> RgbaImage {
    let mut image = RgbaImage::from_pixel(60, 60, Rgba(paper));
    draw(&mut image, bars, [6, 6], 48, ink);
    image
}

fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.into().write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn png(image: RgbaImage) -> Vec<u8> {
    encoded(image, ImageFormat::Png)
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("g/KR0001.png", png(picture(&MOUNTAIN, BLACK, WHITE)));
    sandbox.write("g/KR0002.png", png(picture(&RIGHT, BLACK, WHITE)));
    sandbox
        .write("font.ttf", font_of_bars(&[('山', &MOUNTAIN), ('\u{E000}', &RIGHT), ('\u{E001}', &MOUNTAIN)]));
    sandbox
}

#[track_caller]
fn assert_reads(file: Vec<u8>, character: char) {
    Sandbox::new().pipe(file, &["--image", "--heads", "--top=1"]).prints(&format!("{character}\n"));
}

#[test]
fn each_format_is_known_by_its_content() {
    let image = DynamicImage::from(picture(&RIGHT, BLACK, WHITE)).into_rgb8();
    for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Gif, ImageFormat::Bmp, ImageFormat::WebP]
    {
        assert_reads(encoded(image.clone(), format), '正');
    }
}

#[test]
fn ink_and_paper_may_have_any_colours() {
    let (clear, red, green_of_same_brightness) = ([0; 4], [200, 0, 0, 255], [0, 102, 0, 255]);
    for (ink, paper) in [(WHITE, BLACK), (BLACK, clear), (WHITE, clear), (red, green_of_same_brightness)] {
        assert_reads(png(picture(&RIGHT, ink, paper)), '正');
    }
}

#[test]
fn a_photograph_is_turned_as_its_exif_says() {
    let lying = DynamicImage::from(imageops::rotate270(&picture(&MOUNTAIN, BLACK, WHITE))).into_rgb8();
    let mut file = encoded(lying, ImageFormat::Jpeg);
    let turn_right =
        b"\xFF\xE1\0\x22Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    file.splice(2..2, *turn_right);
    assert_reads(file, '山');
}

#[test]
fn a_small_character_is_found_in_a_wide_margin() {
    let mut image = RgbaImage::from_pixel(1500, 1000, Rgba(WHITE));
    draw(&mut image, &RIGHT, [1100, 200], 24, BLACK);
    assert_reads(png(image), '正');
}

#[test]
fn slivers_of_neighbours_and_an_underline_are_ignored() {
    let mut image = RgbaImage::from_pixel(76, 60, Rgba(WHITE));
    for (bars, left) in [(&MOUNTAIN[..], -34), (&RIGHT, 14), (&MOUNTAIN, 62)] {
        draw(&mut image, bars, [left, 3], 48, BLACK);
    }
    assert_reads(png(image.clone()), '正');
    draw(&mut image, &[[0, 0, 1000, 25]], [0, 53], 76, BLACK);
    assert_reads(png(image), '正');
}

#[test]
fn a_character_with_no_paper_between_its_strokes_is_not_blank() {
    for (ink, paper) in [(BLACK, WHITE), (WHITE, BLACK)] {
        let mut image = RgbaImage::from_pixel(100, 100, Rgba(paper));
        draw(&mut image, &[[50, 460, 950, 540]], [34, 34], 32, ink);
        assert_reads(png(image), '一');
    }
}

#[test]
fn a_character_is_found_on_a_patch_and_beside_a_long_rule() {
    const WHOLE_SQUARE: [Bar; 1] = [[0, 0, 1000, 1000]];

    for (ink, patch) in [(BLACK, WHITE), (WHITE, BLACK)] {
        let mut image = RgbaImage::from_pixel(200, 200, Rgba(ink));
        draw(&mut image, &WHOLE_SQUARE, [60, 60], 80, patch);
        draw(&mut image, &RIGHT, [76, 76], 48, ink);
        assert_reads(png(image), '正');
    }

    let mut image = RgbaImage::from_pixel(400, 150, Rgba(WHITE));
    draw(&mut image, &RIGHT, [180, 50], 36, BLACK);
    draw(&mut image, &[[20, 280, 980, 286]], [0, 0], 400, BLACK);
    assert_reads(png(image), '正');
}

#[test]
fn a_gif_of_the_strokes_is_read_at_its_end() {
    let frames = (1..=RIGHT.len()).map(|count| Frame::new(picture(&RIGHT[..count], BLACK, WHITE)));
    let mut file = Vec::new();
    GifEncoder::new(&mut file).encode_frames(frames).unwrap();
    assert_reads(file, '正');
}

#[test]
fn a_jpeg_that_is_cut_short_is_an_error() {
    let file = encoded(DynamicImage::from(picture(&RIGHT, BLACK, WHITE)).into_rgb8(), ImageFormat::Jpeg);
    Sandbox::new().pipe(&file[..file.len() - 100], &["--image"]).fails("cut short");
}

#[test]
fn a_folder_with_no_picture_gets_a_message() {
    let sandbox = Sandbox::new();
    sandbox.write("notes/a.txt", "BMP files are in the other folder\n");
    sandbox.run(&["--image", "-r", "notes"]).has_status(1).says("found no PNG");
}

#[test]
fn what_is_not_one_character_is_an_error_that_says_why() {
    let mut line = RgbaImage::from_pixel(210, 60, Rgba(WHITE));
    for place in 0..4 {
        draw(&mut line, &MOUNTAIN, [6 + 48 * place, 6], 48, BLACK);
    }
    let whole = png(picture(&RIGHT, BLACK, WHITE));
    let mut huge = encoded(RgbaImage::new(1, 1), ImageFormat::Bmp);
    huge[18..26].copy_from_slice(&[9000_u32, 9000].map(u32::to_le_bytes).concat());

    for (file, message) in [
        (png(line), "p: the picture seems to have more than one character; crop it"),
        (
            png(RgbaImage::from_fn(40, 40, |x, y| {
                Rgba(if (x * x + y * y * y) % 7 < 3 { BLACK } else { WHITE })
            })),
            "crop it",
        ),
        (png(picture(&[], BLACK, WHITE)), "p: the picture is blank"),
        (whole[..whole.len() / 2].to_vec(), "p: the picture can't be read"),
        (huge, "p: 9000 × 9000 pixels is over the limit"),
        ("山".into(), "p: it is no PNG"),
        (Vec::new(), "p: it is empty"),
    ] {
        Sandbox::new().write("p", file).run(&["--image", "p"]).fails(message);
    }
}

#[test]
fn patterns_and_filters_narrow_the_field() {
    let first = |options: &[&str]| {
        let arguments = [&["--image", "--json", "--top=1", "g/KR0002.png"], options].concat();
        serde_json::from_str::<Value>(&sandbox().run(&arguments).has_status(0).text()).unwrap()
    };
    assert_eq!(first(&[])["head"], "正");
    assert_eq!(first(&["--strokes=4"])["strokes"], 4);
    for options in [&["-e", "⿰彳?"][..], &["-p", "-e", "彳止"], &["-Q", "-e", "彳 left of Part"]] {
        let record = first(&[options, &["--set=joyo"]].concat());
        assert_eq!((&record["head"], &record["sure"]), (&"征".into(), &false.into()));
    }
    sandbox().run(&["--image", "-p", "g/KR0002.png"]).fails("with -e");
}

#[test]
fn several_pictures_get_an_answer_each_even_after_a_bad_one() {
    let (sandbox, expected) = (sandbox(), "g/KR0001.png\t山\nabsent.png\t\ng/KR0002.png\t正\n");
    let names = ["g/KR0001.png", "absent.png", "g/KR0002.png"];
    let options = ["--image", "--heads", "--top=1"];
    sandbox.run(&[&options[..], &names].concat()).has_status(2).has_output(expected).says("absent.png");
    let batch = sandbox.pipe(names.join("\r\n"), &[&options[..], &["--batch"]].concat());
    batch.has_status(2).has_output(expected).says("absent.png");
}

#[test]
fn a_font_stands_for_its_private_use_glyphs() {
    let sandbox = sandbox();
    sandbox
        .run(&["--image", "--heads", "--top=1", "--set=joyo", "font.ttf"])
        .prints("U+E000\t正\nU+E001\t山\n");
    sandbox.write("plain.ttf", font_of_bars(&[('山', &MOUNTAIN)]));
    sandbox.run(&["--image", "plain.ttf"]).fails("no private-use glyphs");
}

#[test]
fn the_worksheet_of_pictures_and_fonts_mends_a_text() {
    let sandbox = sandbox();
    sandbox.write("g/notes.txt", "no picture");
    let sheet = sandbox.run(&["--image", "--worksheet", "-r", "g", "font.ttf"]).has_status(0).text();
    let mut rows: Vec<Vec<&str>> = sheet.lines().map(|line| line.split('\t').collect()).collect();
    assert_eq!(
        rows.iter().map(|row| row[0]).collect::<Vec<_>>(),
        ["description", "KR0001", "KR0002", "U+E000", "U+E001"]
    );
    assert_eq!(rows[1][1], "山");

    // The editor settles those that are not sure.
    for (row, character) in rows[2..].iter_mut().zip(["正", "正", "山"]) {
        assert!(row[5].contains(character));
        row[1] = character;
    }
    sandbox.write("sheet.tsv", rows.iter().map(|row| row.join("\t") + "\n").collect::<String>());
    let text = "&KR0001;<img class=\"gaiji\" src=\"g/KR0002.png\"/>\u{E000}\n";
    sandbox.pipe(text, &["--resolve=all", "-s", "--replacements=sheet.tsv"]).prints("山正正\n");
}

#[test]
fn the_given_picture_is_shown_beside_the_results() {
    let shown = |option| {
        sandbox().run(&["--image", option, "-ffont.ttf", "--top=1", "g/KR0001.png"]).has_status(0).text()
    };
    let page = shown("--html");
    assert!(page.contains("<title>The picture g/KR0001.png</title>") && page.contains("Glyph of 山"));
    let drawing = shown("--draw=blocks");
    assert!(drawing.contains("given") && drawing.contains("山 U+5C71"));
}

#[test]
fn like_points_to_image() {
    sandbox().run(&["--like", "g/KR0001.png"]).fails("--image");
}
