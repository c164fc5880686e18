//! The `gyre` command.

mod parameters;
mod presets;
mod render;
mod wave;

use clap::{Parser, Subcommand};
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// Moves sound round the listener and shapes it with drawn curves.
#[derive(Parser)]
#[command(name = "gyre", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Puts an audio file through the effect, or plays a MIDI file on the synth
    Render(Box<render::Options>),
    /// Lists the parameters, with their ranges and defaults
    Parameters(parameters::Options),
    /// Lists the presets, or prints one
    Presets(presets::Options),
    /// Prints exact orbits and polynomial tunings of the circular wave
    #[command(subcommand)]
    Wave(wave::Table),
}

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let out = &mut BufWriter::new(io::stdout().lock());
    let result = match command {
        Command::Render(options) => render::run(&options, out),
        Command::Parameters(options) => parameters::run(&options, out),
        Command::Presets(options) => presets::run(&options, out),
        Command::Wave(table) => wave::run(&table, out),
    };
    match result.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // A reader such as `head` has seen enough.
        Err(error)
            if error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// Tells the user something that does not stop the work.
fn warn(message: impl Display) {
    _ = writeln!(io::stderr(), "warning: {message}");
}
