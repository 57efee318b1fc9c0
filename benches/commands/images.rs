//! `--image`, on the pictures that `--images` names, or else on made-up ones.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use image::{GrayImage, Luma};
use xxhash_rust::xxh3::xxh3_64;

use crate::case::{Case, Invocation, Program, Stdin};
use crate::subject::Subject;

const PICTURES: usize = 1000;
/// The time of one picture is the mean over so many.
const SINGLE_PICTURES: usize = 20;
/// The name of each picture, one a line.
const NAMES: &str = "images.txt";

fn name_of(number: usize) -> String {
    format!("image-{number}")
}

/// Takes the pictures evenly from all that are under `folder`.
pub fn write(subject: &Subject, folder: Option<&Path>) -> Result<()> {
    let mut given = Vec::new();
    for entry in folder.into_iter().flat_map(|folder| walkdir::WalkDir::new(folder).sort_by_file_name()) {
        given.extend(Some(entry?.into_path()).filter(|path| image::ImageFormat::from_path(path).is_ok()));
    }
    ensure!(folder.is_none() || !given.is_empty(), "--images names a folder with no picture");

    for number in 0..PICTURES {
        match given.get(number * given.len() / PICTURES) {
            Some(path) => subject.copy_in(path, &name_of(number))?,
            None => {
                made_up(number).save_with_format(subject.path(&name_of(number)), image::ImageFormat::Png)?
            }
        }
    }
    let names: String = (0..PICTURES).map(|number| name_of(number) + "\n").collect();
    Ok(fs::write(subject.path(NAMES), names)?)
}

/// Some pieces of a grid, which have about as many strokes as a character.
fn made_up(number: usize) -> GrayImage {
    GrayImage::from_fn(64, 64, |x, y| {
        let is_drawn = |direction: u32| {
            !xxh3_64(format!("{number} {} {} {direction}", x / 9, y / 9).as_bytes()).is_multiple_of(3)
        };
        let is_inside = (9..57).contains(&x) && (9..57).contains(&y);
        let is_ink = is_inside && ((y % 9 < 3 && is_drawn(0)) || (x % 9 < 3 && is_drawn(1)));
        Luma([if is_ink { 0 } else { 255 }])
    })
}

pub fn against_look_up() -> Vec<Case> {
    let idsgrep = |arguments: &[&str]| Invocation::new(Program::Idsgrep, arguments);
    let look_up = || idsgrep(&["-d", "萌"]);
    let singles = (0..PICTURES)
        .step_by(PICTURES / SINGLE_PICTURES)
        .map(|number| idsgrep(&["--image", &name_of(number)]));
    let batch = idsgrep(&["--image", "--batch"]).with_stdin(Stdin::File(NAMES));
    vec![
        Case::mean_of(format!("--image, the mean of {SINGLE_PICTURES}"), singles.collect(), look_up()),
        Case::new(format!("--image --batch of {PICTURES}"), batch, look_up()),
    ]
}
