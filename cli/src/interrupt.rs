//! Ctrl-C and SIGTERM. On Ctrl-C, work that can stop and still say something is asked to. Anything else ends
//! at once, and leaves no unfinished file.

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
        let _until_the_end = remove_unfinished_file();
        std::process::exit(Status::Interrupted as i32);
    });
    #[cfg(unix)]
    listen_for_termination();
}

/// The process still dies of the signal, as whoever sent it expects.
#[cfg(unix)]
fn listen_for_termination() {
    use signal_hook::{consts::SIGTERM, iterator::Signals, low_level::emulate_default_handler};
    let (ready, wait) = std::sync::mpsc::channel::<()>();
    // The handler is set inside the thread, so that there is none if there is no thread to act on it.
    let _ = std::thread::Builder::new().spawn(move || {
        let signals = Signals::new([SIGTERM]);
        drop(ready);
        if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
            let _until_the_end = remove_unfinished_file();
            let _ = emulate_default_handler(signal);
        }
    });
    let _ = wait.recv();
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

/// Removes that file. No other is begun while the result is held.
pub fn remove_unfinished_file() -> MutexGuard<'static, Option<PathBuf>> {
    let mut file = unfinished_file();
    if let Some(path) = file.take() {
        let _ = std::fs::remove_file(path);
    }
    file
}
