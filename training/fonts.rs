//! The fonts that the network and the table are made from. dicts/README.md credits them.

use std::path::Path;

use anyhow::Result;

use crate::font::FontFile;
use crate::picture::Painter;

/// A typeface, which may take several files.
pub struct Style {
    /// The files, under Debian's folder of fonts.
    files: &'static [&'static str],
    /// Which face of a collection.
    face: Option<u32>,
    /// Whether the characters that it lacks are built from its parts.
    pub builds: bool,
    /// Whether it looks written with a pen.
    pub is_handwriting: bool,
}

const fn print(files: &'static [&'static str]) -> Style {
    Style { files, face: None, builds: false, is_handwriting: false }
}

const fn complete(files: &'static [&'static str]) -> Style {
    Style { builds: true, ..print(files) }
}

const fn face(files: &'static [&'static str], face: u32) -> Style {
    Style { face: Some(face), ..print(files) }
}

const fn handwriting(files: &'static [&'static str]) -> Style {
    Style { is_handwriting: true, ..print(files) }
}

// The faces of Noto's collections.
const JAPAN: u32 = 0;
const CHINA: u32 = 2;
const TAIWAN: u32 = 3;

pub const STYLES: [Style; 15] = [
    complete(&["truetype/hanazono/HanaMinA.ttf", "truetype/hanazono/HanaMinB.ttf"]),
    complete(&["truetype/cns11643/TW-Sung-98_1.ttf", "truetype/cns11643/TW-Sung-Ext-B-98_1.ttf"]),
    complete(&["truetype/cns11643/TW-Kai-98_1.ttf", "truetype/cns11643/TW-Kai-Ext-B-98_1.ttf"]),
    Style { builds: true, ..face(&["opentype/noto/NotoSerifCJK-Regular.ttc"], CHINA) },
    face(&["opentype/noto/NotoSerifCJK-Bold.ttc"], JAPAN),
    face(&["opentype/noto/NotoSansCJK-Regular.ttc"], CHINA),
    face(&["opentype/noto/NotoSansCJK-Regular.ttc"], JAPAN),
    face(&["opentype/noto/NotoSansCJK-Bold.ttc"], TAIWAN),
    print(&["truetype/kouzan-mouhitsu/kouzan-mouhitsu.ttf"]),
    handwriting(&["truetype/lxgw-wenkai/LXGWWenKai-Light.ttf"]),
    handwriting(&["truetype/klee/KleeOne-Regular.ttf"]),
    handwriting(&["truetype/kiloji/kiloji.ttf"]),
    handwriting(&["truetype/seto/setofont.ttf"]),
    handwriting(&["truetype/yozvox-yozfont/YOzRS_.ttf"]),
    handwriting(&["truetype/yusei-magic/YuseiMagic-Regular.ttf"]),
];

impl Style {
    pub fn painter(&self) -> Result<Painter> {
        let file = |name| FontFile { path: Path::new("/usr/share/fonts").join(name), face: self.face };
        let files: Vec<FontFile> = self.files.iter().map(file).collect();
        Painter::new(&files, None)
    }
}
