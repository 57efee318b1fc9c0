//! Lists the font files that are installed.
//!
//! fontdb does this too, but it opens each file once more, and tries every face that a damaged collection
//! claims to have, which can take minutes.

use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

const EXTENSIONS: [&str; 4] = ["ttf", "otf", "ttc", "otc"];

/// The paths are in order, so that the choice among equal fonts is always the same.
pub fn installed_files() -> BTreeSet<PathBuf> {
    let folders: BTreeSet<PathBuf> = font_folders().into_iter().collect();
    let entries = folders.iter().flat_map(|folder| WalkDir::new(folder).follow_links(true)).flatten();
    let fonts = entries.filter(|entry| entry.file_type().is_file() && has_font_extension(entry.path()));
    fonts.map(walkdir::DirEntry::into_path).collect()
}

fn has_font_extension(path: &Path) -> bool {
    path.extension().is_some_and(|found| EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known)))
}

#[cfg(windows)]
fn font_folders() -> Vec<PathBuf> {
    let system = env::var_os("SYSTEMROOT").unwrap_or_else(|| r"C:\Windows".into());
    let mut folders = vec![Path::new(&system).join("Fonts")];
    folders.extend(env::var_os("LOCALAPPDATA").map(|own| Path::new(&own).join(r"Microsoft\Windows\Fonts")));
    folders.extend(fonts_installed_in_place());
    folders
}

/// A font can be installed without being copied, and then only the registry has its path.
#[cfg(windows)]
fn fonts_installed_in_place() -> Vec<PathBuf> {
    const KEY: &str = r"Software\Microsoft\Windows NT\CurrentVersion\Fonts";

    let mut paths = Vec::new();
    for root in [windows_registry::LOCAL_MACHINE, windows_registry::CURRENT_USER] {
        let Ok(key) = root.open(KEY) else { continue };
        let Ok(values) = key.values() else { continue };
        paths.extend(values.filter_map(|(_, value)| String::try_from(value).ok()).map(PathBuf::from));
    }
    // A bare name is that of a file in the system's folder.
    paths.retain(|path| path.is_absolute());
    paths
}

#[cfg(target_os = "macos")]
fn font_folders() -> Vec<PathBuf> {
    let mut folders = vec!["/System/Library/Fonts".into(), "/Library/Fonts".into()];
    folders.extend(env::home_dir().map(|home| home.join("Library/Fonts")));
    // Most of Apple's CJK fonts are downloaded to folders whose names change with the release.
    let assets = std::fs::read_dir("/System/Library/AssetsV2").into_iter().flatten().flatten();
    let font_assets = assets.filter(|asset| asset.file_name().to_string_lossy().contains("MobileAsset_Font"));
    folders.extend(font_assets.map(|asset| asset.path()));
    folders
}

/// The folders that fontconfig's files name, or else the usual ones.
#[cfg(not(any(windows, target_os = "macos")))]
fn font_folders() -> Vec<PathBuf> {
    const USUAL: [&str; 4] =
        ["/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts"];

    let file = env::var_os("FONTCONFIG_FILE").unwrap_or_else(|| "/etc/fonts/fonts.conf".into());
    let mut config = fontconfig_parser::FontConfig::default();
    let folders: Vec<PathBuf> = match config.merge_config(&file) {
        Ok(()) => config.dirs.into_iter().map(|folder| folder.path).collect(),
        Err(_) => USUAL.map(PathBuf::from).into(),
    };
    let in_full = |folder: PathBuf| match folder.strip_prefix("~") {
        Ok(below_home) => Some(env::home_dir()?.join(below_home)),
        Err(_) => Some(folder),
    };
    folders.into_iter().filter_map(in_full).collect()
}
