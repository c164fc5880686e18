//! The built `gyre` command, run on files in a scratch folder.

mod adm;
mod audio_files;
mod audio_formats;
mod eq_files;
mod factory;
mod listings;
mod midi_files;
mod motion;
mod safety;
mod sidechain;
mod signal;
mod speakers;
mod studio;
mod wav;
