//! CLAP plugins that do nothing, or the least that any plugin could.
#![expect(unsafe_code, reason = "loading a plugin is unsafe")]

use crate::clap;
use crate::track::Track;
use clack_host::prelude::PluginEntry;
use clack_plugin::prelude::*;
use std::hint::black_box;
use std::marker::PhantomData;

/// What a plugin does for each output channel, from an input channel.
type Kernel = fn(&[f32], &mut [f32]);

trait Work: Send + 'static {
    const KERNEL: Option<Kernel>;
}

macro_rules! reference {
    ($function:ident, $work:ident, $kernel:expr) => {
        struct $work;

        impl Work for $work {
            const KERNEL: Option<Kernel> = $kernel;
        }

        pub fn $function(outputs: usize) -> Track {
            static ENTRY: EntryDescriptor =
                clack_plugin::clack_entry!(SinglePluginEntry<Reference<$work>>);
            // SAFETY: the entry is this program's own, and both halves of clack share its layout.
            let entry = unsafe { PluginEntry::load_from_raw(&*(&raw const ENTRY).cast(), c"") };
            clap::start(clap::instantiate(&entry.unwrap(), c"reference"), (2, outputs), Vec::new())
        }
    };
}

reference!(null, Nothing, None);
reference!(copier, Copying, Some(|input, output| output.copy_from_slice(input)));
reference!(gain, Amplifying, Some(amplify));

fn amplify(input: &[f32], output: &mut [f32]) {
    let gain = black_box(0.9);
    output.iter_mut().zip(input).for_each(|(output, input)| *output = input * gain);
}

struct Reference<W>(PhantomData<W>);

impl<W: Work> Plugin for Reference<W> {
    type AudioProcessor<'a> = Self;
    type Shared<'a> = ();
    type MainThread<'a> = ();
}

impl<W: Work> DefaultPluginFactory for Reference<W> {
    fn get_descriptor() -> PluginDescriptor {
        PluginDescriptor::new("reference", "Reference")
    }

    fn new_shared(_: HostSharedHandle<'_>) -> Result<(), PluginError> {
        Ok(())
    }

    fn new_main_thread<'a>(_: HostMainThreadHandle<'a>, _: &'a ()) -> Result<(), PluginError> {
        Ok(())
    }
}

impl<'a, W: Work> PluginAudioProcessor<'a, (), ()> for Reference<W> {
    fn activate(
        _: HostAudioProcessorHandle<'a>,
        _: &(),
        _: &'a (),
        _: PluginAudioConfiguration,
    ) -> Result<Self, PluginError> {
        Ok(Self(PhantomData))
    }

    fn process(
        &mut self,
        _: Process<'_>,
        mut audio: Audio<'_>,
        _: Events<'_>,
    ) -> Result<ProcessStatus, PluginError> {
        let frames = audio.frames_count() as usize;
        if let (Some(kernel), ([input], [output])) = (W::KERNEL, audio.raw_buffers()) {
            for channel in 0..output.channel_count as usize {
                // SAFETY: this host gives two inputs, and outputs that are apart from them.
                unsafe {
                    kernel(
                        std::slice::from_raw_parts(*input.data32.add(channel % 2), frames),
                        std::slice::from_raw_parts_mut(*output.data32.add(channel), frames),
                    );
                }
            }
        }
        Ok(ProcessStatus::Continue)
    }
}
