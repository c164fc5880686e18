//! Text and numbers as people and their programs write them. Every reader goes through here.

mod encoding;
mod number;
mod table;
mod xml;

pub(crate) use encoding::decode;
pub(crate) use number::{Notation, split_number};
pub(crate) use table::{Row, Rows, split_heading};
pub(crate) use xml::{Element, elements};
