//! Ends the process with a message if a glyph is never done being read.
//!
//! A glyph can be made of other glyphs, or call subroutines, many levels deep. So a few hundred bytes can
//! ask for years of work, and ttf-parser can't be stopped once it has begun.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::Duration;

use crate::support::diagnostic::say;
use crate::support::system::interruption;

/// A real glyph takes microseconds, or a moment if its disk is asleep. Time is counted in ticks of the
/// watching thread, so that it stands still while the process is suspended.
const TICK: Duration = Duration::from_millis(250);
const MAX_TICKS: u32 = 20;

struct Reading {
    number: u64,
    font: Arc<Path>,
    character: char,
    ticks: u32,
}

/// The glyphs that are being read just now, by any thread.
static READINGS: Mutex<Vec<Reading>> = Mutex::new(Vec::new());

fn readings() -> MutexGuard<'static, Vec<Reading>> {
    READINGS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn watched<T>(font: &Arc<Path>, character: char, read: impl FnOnce() -> T) -> T {
    static WATCHER: Once = Once::new();
    static NEXT_NUMBER: AtomicU64 = AtomicU64::new(0);

    // If there is no thread to spare, sound fonts still work.
    WATCHER.call_once(|| drop(thread::Builder::new().spawn(watch)));
    let number = NEXT_NUMBER.fetch_add(1, Ordering::Relaxed);
    readings().push(Reading { number, font: Arc::clone(font), character, ticks: 0 });
    let result = read();
    readings().retain(|reading| reading.number != number);
    result
}

fn watch() {
    loop {
        thread::sleep(TICK);
        for reading in readings().iter_mut() {
            reading.ticks += 1;
            if reading.ticks == MAX_TICKS {
                let code = u32::from(reading.character);
                say(format_args!(
                    "font {}: the glyph of U+{code:04X} takes too long to read",
                    reading.font.display()
                ));
                interruption::clean_up();
                std::process::exit(2);
            }
        }
    }
}
