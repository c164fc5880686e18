//! Drives the editor with a mouse and keys, and checks what reaches the plugin.

mod appearance;
mod curve_menus;
mod drawing;
mod fake_host;
mod files;
mod knobs;
mod presets;
mod remote;
mod speakers;
mod sphere;
mod undo;
mod user;
