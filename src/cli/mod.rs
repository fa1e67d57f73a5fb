//! The command line. Each command is one file, and so is each group of flags that commands share.

mod backend;
mod bench;
mod console;
mod convert;
mod destination;
mod examples;
mod filters;
mod info;
mod input;
mod layout;
mod option_values;
mod present;
mod presentation;
mod record;
mod render;
mod save;
mod showing;
mod terminal;
mod time;
mod values;
mod views;
mod window;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::view::Views;
use crate::{ErrorKind, Result};

/// Explore networks, present them, and record the transitions as video. With no command, opens the window.
#[derive(Parser)]
#[command(name = "kinegraph", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    window: window::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Say what was read from the data, and what was guessed and repaired
    Info(info::Arguments),
    /// Write the data in another format, with computed metrics
    Convert(convert::Arguments),
    /// Write each node's position in a view
    Layout(layout::Arguments),
    /// Draw one picture
    Render(render::Arguments),
    /// Record a story or a transition as video
    Record(record::Arguments),
    /// Present a story on the full screen
    Present(present::Arguments),
    /// List every view with its settings
    Views(views::Arguments),
    /// Write a scene with its layout settled, to open or share
    Save(save::Arguments),
    /// Print the script that completes these commands in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Measure layout steps and frames a second on this machine, on the data or a generated graph
    Bench(bench::Arguments),
}

/// Runs the program on the process's arguments, offering `views`.
///
/// The status is 0 for success, 1 for bad input or a failure, 2 for bad usage, and 130 after Ctrl-C.
pub fn run(views: Views) -> ExitCode {
    let arguments = Arguments::from_arg_matches(&examples::add_to(Arguments::command()).get_matches());
    let arguments = arguments.unwrap_or_else(|error| error.exit());
    let result = match arguments.command {
        None => console::without_own(|| window::run(arguments.window, views)),
        Some(command) => command.run(views),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    terminal::say(format_args!("error: {error}"));
    ExitCode::from(match error.kind() {
        ErrorKind::Usage => 2,
        ErrorKind::Cancelled => 130,
        _ => 1,
    })
}

impl Command {
    fn run(self, views: Views) -> Result<()> {
        use terminal::with_progress;
        match self {
            Self::Info(arguments) => with_progress(|progress| info::run(arguments, &views, progress)),
            Self::Convert(arguments) => with_progress(|progress| convert::run(arguments, &views, progress)),
            Self::Layout(arguments) => with_progress(|progress| layout::run(arguments, views, progress)),
            Self::Render(arguments) => with_progress(|progress| render::run(arguments, views, progress)),
            Self::Record(arguments) => with_progress(|progress| record::run(arguments, views, progress)),
            Self::Present(arguments) => console::without_own(|| present::run(arguments, views)),
            Self::Views(arguments) => views::run(arguments, &views),
            Self::Save(arguments) => with_progress(|progress| save::run(arguments, views, progress)),
            Self::Bench(arguments) => with_progress(|progress| bench::run(arguments, views, progress)),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "kinegraph", &mut script);
                terminal::print(String::from_utf8_lossy(&script))
            }
        }
    }
}
