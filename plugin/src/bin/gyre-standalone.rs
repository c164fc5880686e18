//! A Gyre plugin in a window of its own, on the system's sound card.
//!
//! `gyre-standalone [effect|spatial|synth] [OPTIONS]`; `--help` lists the options.

use std::process::ExitCode;

fn main() -> ExitCode {
    let mut arguments: Vec<String> = std::env::args().collect();
    let names_plugin = arguments.get(1).is_some_and(|word| !word.starts_with('-'));
    let plugin = if names_plugin { arguments.remove(1) } else { "effect".into() };
    match gyre_plugin::standalone::run(&plugin, arguments) {
        Some(true) => ExitCode::SUCCESS,
        Some(false) => ExitCode::FAILURE,
        None => {
            eprintln!("There is no plugin \"{plugin}\": choose effect, spatial or synth.");
            ExitCode::from(2)
        }
    }
}
