//! In CLAP, the state follows its length in eight bytes.

use super::MainThread;
use crate::host::instance::MOST_STATE_BYTES;
use clack_extensions::state::PluginStateImpl;
use clack_plugin::prelude::*;
use clack_plugin::stream::{InputStream, OutputStream};
use std::io::{Read, Write};

impl PluginStateImpl for MainThread<'_> {
    fn save(&self, output: &mut OutputStream<'_>) -> Result<(), PluginError> {
        let frame = |state: Vec<u8>| [&(state.len() as u64).to_le_bytes(), &state[..]].concat();
        Ok(output.write_all(&self.instance.song.save(frame))?)
    }

    fn load(&self, input: &mut InputStream<'_>) -> Result<(), PluginError> {
        let mut bytes = Vec::new();
        input.take(MOST_STATE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        if !self.instance.load(&bytes, size_of::<u64>()) {
            return Err(PluginError::Message("the state is damaged"));
        }
        self.report_values();
        self.on_main_thread();
        Ok(())
    }
}
