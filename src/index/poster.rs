//! Files keys in their posting lists, on a second thread for a large text. That is about half the
//! work of indexing, and the half that misses the cache.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use super::keys::Key;
use super::lists::Lists;

const BATCH: usize = if cfg!(test) { 16 } else { 4096 };
const LEAST_THREADED_BYTES: usize = BATCH * 64;

type Batch = Vec<(Key, u32)>;

enum Filer {
    Here(Lists),
    Thread(SyncSender<Batch>, JoinHandle<Lists>),
}

pub struct Poster {
    batch: Batch,
    count: usize,
    filer: Filer,
}

fn file(batch: &[(Key, u32)], lists: &mut Lists) {
    batch.iter().for_each(|&(key, entry)| lists.add(key, entry));
}

impl Poster {
    pub fn new(text_bytes: usize) -> Poster {
        let spawn = || {
            let (sender, batches) = sync_channel::<Batch>(8);
            let work = move || {
                let mut lists = Lists::default();
                batches.iter().for_each(|batch| file(&batch, &mut lists));
                lists
            };
            Some(Filer::Thread(sender, thread::Builder::new().spawn(work).ok()?))
        };
        let filer = (text_bytes >= LEAST_THREADED_BYTES).then(spawn).flatten();
        Poster {
            batch: vec![(Key(0), 0); BATCH],
            count: 0,
            filer: filer.unwrap_or_else(|| Filer::Here(Lists::default())),
        }
    }

    /// Takes the condition as a value, since a branch on it could not be predicted.
    #[inline(always)]
    pub fn post_if(&mut self, wanted: bool, key: Key, entry: u32) {
        self.batch[self.count] = (key, entry);
        self.count += usize::from(wanted);
        if self.count == BATCH {
            self.flush();
        }
    }

    #[inline(never)]
    fn flush(&mut self) {
        let batch = &self.batch[..std::mem::take(&mut self.count)];
        match &mut self.filer {
            Filer::Here(lists) => file(batch, lists),
            Filer::Thread(sender, _) => {
                sender.send(batch.to_vec()).expect("the thread runs until the channel closes")
            }
        }
    }

    pub fn finish(mut self) -> Lists {
        self.flush();
        match self.filer {
            Filer::Here(lists) => lists,
            Filer::Thread(sender, thread) => {
                drop(sender);
                thread.join().expect("filing does not panic")
            }
        }
    }
}
