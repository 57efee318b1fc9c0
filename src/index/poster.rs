//! Files keys in their posting lists, on a second thread for a large text. That is the part of
//! indexing that misses the cache.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use super::keys::Key;
use super::lists::{Finished, Lists};

/// How many postings can be written at once.
pub const ROOM: usize = 256;
const BATCH: usize = if cfg!(test) { 16 } else { 8192 };
const LEAST_THREADED_BYTES: usize = BATCH * 32;

/// A key, and an entry that has it.
pub type Posting = (Key, u32);

enum Work {
    File(Vec<Posting>),
    /// With the number of entries.
    Finish(u32),
}

enum Filer {
    Here(Lists),
    Thread(SyncSender<Work>, JoinHandle<Option<Finished>>),
}

pub struct Poster {
    batch: Vec<Posting>,
    count: usize,
    filer: Filer,
}

impl Poster {
    pub fn new(text_bytes: usize) -> Poster {
        let spawn = || {
            let (sender, receiver) = sync_channel(4);
            let work = move || {
                let mut lists = Lists::default();
                loop {
                    match receiver.recv().ok()? {
                        Work::File(batch) => lists.add_all(&batch),
                        Work::Finish(entries) => return lists.finish(entries),
                    }
                }
            };
            Some(Filer::Thread(sender, thread::Builder::new().spawn(work).ok()?))
        };
        let filer = (text_bytes >= LEAST_THREADED_BYTES).then(spawn).flatten();
        Poster {
            batch: vec![(Key(0), 0); BATCH + ROOM],
            count: 0,
            filer: filer.unwrap_or_else(|| Filer::Here(Lists::default())),
        }
    }

    /// Where to write the next postings.
    #[inline(always)]
    pub fn room(&mut self) -> &mut [Posting; ROOM] {
        self.batch[self.count..].first_chunk_mut().expect("a batch has room to spare")
    }

    /// Takes the first `count` postings of the room.
    #[inline(always)]
    pub fn post(&mut self, count: u8) {
        self.count += usize::from(count);
        if self.count >= BATCH {
            self.flush();
        }
    }

    #[inline(never)]
    fn flush(&mut self) {
        let batch = &self.batch[..std::mem::take(&mut self.count)];
        match &mut self.filer {
            Filer::Here(lists) => lists.add_all(batch),
            Filer::Thread(sender, _) => {
                sender.send(Work::File(batch.to_vec())).expect("the thread awaits the finish")
            }
        }
    }

    /// Does `other` work while the lists are finished. `None` if they are too large.
    pub fn finish(mut self, entries: u32, other: impl FnOnce()) -> Option<Finished> {
        self.flush();
        match self.filer {
            Filer::Here(lists) => {
                other();
                lists.finish(entries)
            }
            Filer::Thread(sender, thread) => {
                sender.send(Work::Finish(entries)).ok()?;
                other();
                thread.join().ok()?
            }
        }
    }
}
