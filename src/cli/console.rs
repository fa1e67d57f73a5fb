//! The console that Windows opens for a program that was started by a double click.
//!
//! Kinegraph stays a console program, since a shell waits for no other kind and shows nothing that it prints.

use crate::Result;

/// Runs what opens the window. A console that is ours alone is closed first, and a failure is then shown in a dialog.
pub(super) fn without_own(open_window: impl FnOnce() -> Result<()>) -> Result<()> {
    let had_own = close_own();
    open_window().inspect_err(|error| {
        if had_own {
            let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("Kinegraph");
            dialog.set_description(error.to_string()).show();
        }
    })
}

/// Says whether there was one.
#[cfg(windows)]
#[expect(unsafe_code)]
fn close_own() -> bool {
    use std::io::{IsTerminal, stderr, stdin, stdout};

    use windows_sys::Win32::System::Console::{
        FreeConsole, GetConsoleProcessList, STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
    };

    // A shell would be on the console's list too, and a program that runs us would have taken a stream.
    let mut processes = [0; 2];
    // SAFETY: the list has room for as many ids as is said.
    let is_alone = unsafe { GetConsoleProcessList(processes.as_mut_ptr(), 2) } == 1;
    if !(is_alone && stdin().is_terminal() && stdout().is_terminal() && stderr().is_terminal()) {
        return false;
    }
    // SAFETY: nothing is reading or writing yet. The closed handles are forgotten, since Windows gives their numbers
    // to files that are opened later. Rust takes a stream with no handle for an empty one.
    unsafe {
        FreeConsole();
        for stream in [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE] {
            SetStdHandle(stream, std::ptr::null_mut());
        }
    }
    true
}

#[cfg(not(windows))]
fn close_own() -> bool {
    false
}
