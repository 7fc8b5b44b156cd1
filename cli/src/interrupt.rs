//! Ctrl-C. Work that can stop and still say something is asked to; anything else ends at once.

use crate::Status;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};

static PRESSED: AtomicBool = AtomicBool::new(false);
static IS_POLLED: AtomicBool = AtomicBool::new(false);
static UNFINISHED_FILE: Mutex<Option<PathBuf>> = Mutex::new(None);

pub fn listen() {
    // Without a handler, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(|| {
        let is_first = !PRESSED.swap(true, SeqCst);
        if is_first && IS_POLLED.load(SeqCst) {
            return;
        }
        let file = unfinished_file();
        if let Some(path) = &*file {
            let _ = std::fs::remove_file(path);
        }
        std::process::exit(Status::Interrupted as i32);
    });
}

pub fn was_pressed() -> bool {
    PRESSED.load(SeqCst)
}

/// Runs work that asks [`was_pressed`] often. A second Ctrl-C does not wait for it.
pub fn polled<T>(work: impl FnOnce() -> T) -> T {
    let was_polled = IS_POLLED.swap(true, SeqCst);
    let result = work();
    IS_POLLED.store(was_polled, SeqCst);
    result
}

/// The file to remove if the process is ended. It is not ended while this is held.
pub fn unfinished_file() -> MutexGuard<'static, Option<PathBuf>> {
    UNFINISHED_FILE.lock().unwrap_or_else(PoisonError::into_inner)
}
