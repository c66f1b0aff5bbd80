//! Arguments, progress and exit codes.

use std::ffi::OsString;
use std::process::ExitCode;

/// Runs the `statebook` command line. The first argument is the program's name.
pub fn run(_args: impl IntoIterator<Item = OsString>) -> ExitCode {
    todo!()
}
