//! How the instance's news reaches the host.
//!
//! The framework takes a latency only with a block, and a gesture only from an open editor.

use super::parameters::Parameters;
use crate::lock::lock;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::HostMainThreadCaller;
use nice_plug::prelude::PluginApi;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

pub(super) struct News {
    parameters: Arc<Parameters>,
    /// A copy of the designer's, which is behind a lock.
    latency_frames: AtomicU32,
    /// These two are there while a host has the editor open.
    context: Mutex<Option<GuiContext>>,
    main_thread: Mutex<Option<Box<dyn HostMainThreadCaller>>>,
}

impl News {
    /// It listens until the instance's waker is disconnected.
    pub fn connect(parameters: Arc<Parameters>) -> Arc<Self> {
        let (latency_frames, context, main_thread) = Default::default();
        let news = Arc::new(Self { parameters, latency_frames, context, main_thread });
        let own = news.clone();
        news.parameters.instance.waker.connect(move || own.pass_on());
        news
    }

    pub fn read_latency(&self) {
        let outcome = self.parameters.instance.designer.outcome();
        self.latency_frames.store(outcome.latency_frames as u32, Relaxed);
    }

    pub fn latency_frames(&self) -> u32 {
        self.latency_frames.load(Relaxed)
    }

    pub fn editor_opened(&self, context: GuiContext, main_thread: Box<dyn HostMainThreadCaller>) {
        *lock(&self.context) = Some(context);
        *lock(&self.main_thread) = Some(main_thread);
    }

    /// Leaves no gesture open in the host.
    pub fn editor_closed(&self) {
        lock(&self.main_thread).take();
        let mut context = lock(&self.context);
        if let Some(context) = &*context {
            let tell = |param, gesture| self.parameters.tell(context, param, gesture);
            self.parameters.instance.song.gestures.end_all(tell);
        }
        *context = None;
    }

    /// VST3 takes gestures only on the main thread, which this must be.
    pub fn attend(&self, context: &GuiContext) {
        if context.plugin_api() == PluginApi::Vst3 {
            self.tell_gestures(context);
        }
    }

    /// Any thread but the audio thread comes here.
    fn pass_on(&self) {
        self.read_latency();
        match &*lock(&self.context) {
            // In CLAP the framework queues them, and Qtractor would never give us its main thread.
            Some(context) if context.plugin_api() == PluginApi::Clap => self.tell_gestures(context),
            Some(_) => {}
            // A gesture that nobody takes would keep the host's values out for good.
            None => self.parameters.instance.song.gestures.take(|_, _| {}),
        }
        // If it is locked, a call is under way, and this one may come from inside that.
        if let Ok(mut main_thread) = self.main_thread.try_lock()
            && let Some(main_thread) = &mut *main_thread
        {
            main_thread.call_main_thread();
        }
    }

    fn tell_gestures(&self, context: &GuiContext) {
        // The host may call back in while it is told, so they are listed first.
        let mut gestures = Vec::new();
        self.parameters
            .instance
            .song
            .gestures
            .take(|param, gesture| gestures.push((param, gesture)));
        for (param, gesture) in gestures {
            self.parameters.tell(context, param, gesture);
        }
    }
}
