//! Standard output and error: results, warnings, the progress bar, and Ctrl-C.

use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::{Progress, Result};

const REFRESH: Duration = Duration::from_millis(200);

static BAR: LazyLock<ProgressBar> = LazyLock::new(|| {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%, {eta} left");
    ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
});

/// Writes a result to standard output. A reader that has stopped listening, as `head` does, is no error.
pub(super) fn print(text: impl Display) -> Result<()> {
    match BAR.suspend(|| writeln!(std::io::stdout(), "{text}")) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Writes a line to standard error.
pub(super) fn say(text: impl Display) {
    BAR.suspend(|| _ = writeln!(std::io::stderr(), "{text}"));
}

/// Runs `work` with a progress bar on a terminal. Ctrl-C cancels it cleanly; a second one ends the process.
pub(super) fn with_progress<T>(work: impl FnOnce(&Progress) -> Result<T>) -> Result<T> {
    let progress = Progress::default();
    let (cancellable, asked_before) = (progress.clone(), AtomicBool::new(false));
    // This fails only where the embedding program has a handler of its own.
    _ = ctrlc::set_handler(move || match asked_before.swap(true, Ordering::Relaxed) {
        true => std::process::exit(130),
        false => cancellable.cancel(),
    });
    with_bar(&progress, work)
}

/// Runs `work`, showing its progress on a terminal.
pub(super) fn with_bar<T>(progress: &Progress, work: impl FnOnce(&Progress) -> Result<T>) -> Result<T> {
    std::thread::scope(|scope| {
        let (working, finished) = mpsc::channel::<()>();
        if std::io::stderr().is_terminal() {
            scope.spawn(move || {
                while finished.recv_timeout(REFRESH) == Err(RecvTimeoutError::Timeout) {
                    show(progress);
                }
                BAR.finish_and_clear();
            });
        }
        let result = work(progress);
        drop(working);
        result
    })
}

fn show(progress: &Progress) {
    let (stage, (done, total)) = (progress.stage(), progress.counts());
    if BAR.message() != stage {
        BAR.reset();
        BAR.set_message(stage);
    }
    BAR.set_length(total.max(1));
    BAR.set_position(done);
}
