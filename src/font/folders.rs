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

    let mut config = fontconfig_parser::FontConfig::default();
    let folders: Vec<PathBuf> = match config.merge_config(&fontconfig_file()) {
        Ok(()) => config.dirs.into_iter().map(|folder| folder.path).collect(),
        Err(_) => USUAL.map(PathBuf::from).into(),
    };
    let in_full = |folder: PathBuf| match folder.strip_prefix("~") {
        Ok(below_home) => Some(env::home_dir()?.join(below_home)),
        Err(_) => Some(folder),
    };
    let mut folders: Vec<PathBuf> = folders.into_iter().filter_map(in_full).collect();

    // To fontconfig, the user's own data folder brings all the system's data folders with it.
    let own =
        etcetera::choose_base_strategy().map(|home| etcetera::BaseStrategy::data_dir(&home).join("fonts"));
    if own.is_ok_and(|own| folders.contains(&own)) {
        folders.extend(folders_in("XDG_DATA_DIRS").iter().map(|data| data.join("fonts")));
    }
    folders
}

/// A name that is not a whole path is looked for in the folders of `FONTCONFIG_PATH`, and then in the system's.
#[cfg(not(any(windows, target_os = "macos")))]
fn fontconfig_file() -> PathBuf {
    let name = env::var_os("FONTCONFIG_FILE").unwrap_or_else(|| "fonts.conf".into());
    let mut folders = folders_in("FONTCONFIG_PATH");
    if env::var_os("FONTCONFIG_FILE").is_some() {
        folders.push(".".into());
    }
    let mut paths = folders.iter().map(|folder| folder.join(&name));
    paths.find(|path| path.is_file()).unwrap_or_else(|| Path::new("/etc/fonts").join(&name))
}

#[cfg(not(any(windows, target_os = "macos")))]
fn folders_in(variable: &str) -> Vec<PathBuf> {
    let list = env::var_os(variable).unwrap_or_default();
    env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()).collect()
}
