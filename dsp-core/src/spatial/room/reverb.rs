use super::tail::Tail;
use super::tap::{Line, Tap};
use super::{NEPERS, shoebox};
use crate::motion::{DirectionLane, HeadRotation};
use crate::signal::{
    CHUNK, Chunk, Holds, Interpolator, Lane, OnePole, Ring, SMOOTHING_S, SPAN, Smoother, is_silent,
};
use crate::song::Change;
use crate::spatial::{
    HeadTable, HrtfRenderer, Layout, NEAR_M, PannedSource, Panner, SOUND_M_PER_S, SpeakerLayout,
    SpeakerPanner,
};
use glam::DVec3;

const LARGEST_M: f64 = 60.0;
/// What a wall leaves of a reflection, before the room's decay.
const WALL_GAIN: f64 = 0.9;
/// The walls take the treble above this.
const WALL_HZ: f64 = 10_000.0;
/// The whole tail beside a source at 1 m, before the room's decay.
const TAIL_GAIN: f64 = 0.7;
/// Below this the ears hear a diffuse sound alike.
const EARS_ALIKE_HZ: f64 = 300.0;
/// The fastest that a reflection slides, in frames a frame: with no Doppler, and more at 100 %.
const SLIDE: (f64, f64) = (0.02, 0.15);
/// The time constants with which it follows the source's x, y and z, its size and its decay.
const FOLLOW_S: [f64; 5] = [0.004, 0.004, 0.004, 0.015, 0.015];
/// It sleeps after this many decay times of silence: 150 dB.
const DECAYS_TO_SLEEP: f64 = 2.5;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct RoomSettings {
    pub level: f64,
    pub size_m: f64,
    pub decay_s: f64,
    pub doppler: f64,
}

/// One way from the room's input to the listener.
#[derive(Clone, Copy, Default)]
struct Echo {
    tap: Tap,
    /// At the last tick and the next.
    gains: [f64; 2],
    images_m: [DVec3; 2],
}

/// Sources are fed to it, and then it adds itself to the bus. It is steered at each tick.
pub(crate) struct Reverb {
    settings: RoomSettings,
    rate_hz: f64,
    level: Smoother,
    /// This chunk's sound for the reflections, as loud as it is heard, and for the tail, as at 1 m.
    inputs: [Chunk; 2],
    /// The sum of the sources' weighted places, and of their weights.
    places: (DVec3, f64),
    last_place_m: DVec3,
    /// Two stages of smoothing for the place, the size and the decay. None while the room is off.
    followed: Option<[[f64; 5]; 2]>,
    /// The reflections, then the way to the tail, which starts after the last of them.
    echoes: [Echo; shoebox::COUNT + 1],
    hrtfs: [HrtfRenderer; shoebox::COUNT],
    /// Of every ring. The system maps none of it until the room is first heard.
    memory: Vec<f32>,
    rings: [Ring; 2],
    interpolator: Interpolator,
    walls: [OnePole; 2],
    ears: [OnePole; 2],
    tail: Tail,
    /// The frames that the last sound may yet spend in the rings, then the decay times in the tail.
    ringing: Option<(usize, f64)>,
}

impl Reverb {
    pub fn new(rate_hz: f64) -> Self {
        let mut used = 0;
        // A tap that is fading out may coast past the longest detour.
        let longest_s = shoebox::LONGEST_DETOUR * LARGEST_M / SOUND_M_PER_S + 0.03;
        let rings = [(); 2].map(|_| Ring::new(&mut used, (longest_s * rate_hz) as usize + SPAN));
        let tail = Tail::new(rate_hz, &mut used);
        Self {
            settings: RoomSettings::default(),
            rate_hz,
            level: Smoother::default(),
            inputs: [Chunk::SILENT; 2],
            places: Default::default(),
            last_place_m: DVec3::X,
            followed: None,
            echoes: Default::default(),
            hrtfs: std::array::from_fn(|_| HrtfRenderer::new(rate_hz)),
            memory: vec![0.0; used],
            rings,
            interpolator: Interpolator::new(),
            walls: [OnePole::new(WALL_HZ / rate_hz); 2],
            ears: [OnePole::new(EARS_ALIKE_HZ / rate_hz); 2],
            tail,
            ringing: None,
        }
    }

    pub fn update(&mut self, settings: RoomSettings, change: Change<'_>) {
        self.settings = settings;
        self.level.ease_to(settings.level, change.timing(SMOOTHING_S));
    }

    /// Forgets its sound, and where the sources were.
    pub fn clear(&mut self) {
        if self.ringing.take().is_some() {
            self.memory.fill(0.0);
            self.walls.iter_mut().chain(&mut self.ears).for_each(OnePole::clear);
        }
        (self.followed, self.last_place_m) = (None, DVec3::X);
    }

    pub fn is_ringing(&self) -> bool {
        self.ringing.is_some()
    }

    /// Renders how much of the sound that leaves the sources now is for the room.
    pub fn render_send(&mut self, send: &mut Lane<f64>, frames: usize) {
        self.level.render(send, frames);
    }

    pub fn is_on(&self) -> bool {
        self.followed.is_some() || self.level.level() != Some(0.0)
    }

    /// Until it has fallen by 120 dB.
    pub fn tail_s(&self) -> f64 {
        let RoomSettings { size_m, decay_s, .. } = self.settings;
        let detour_s = shoebox::LONGEST_DETOUR * size_m / SOUND_M_PER_S;
        if self.is_on() { detour_s + 2.0 * decay_s } else { 0.0 }
    }

    /// Takes a source's sound as it is at 1 m, the `level` that its distance gives it, and the `send`
    /// that it left with. The reflections follow the mean of the sources' places, each by its `weight`.
    pub fn feed(
        &mut self,
        signals: &[Chunk],
        level: &Lane<f32>,
        send: &Lane<f32>,
        (place_m, weight): (DVec3, f64),
        frames: usize,
    ) {
        self.places = (self.places.0 + place_m * weight, self.places.1 + weight);
        let mut share = Lane::new((signals.len() as f32).sqrt().recip());
        share.combine(send, frames, |share, send| share * send);
        let mut heard = *level;
        heard.combine(&share, frames, |level, share| level * share);
        for signal in signals {
            signal.add_to(&mut self.inputs[0], &heard, frames);
            signal.add_to(&mut self.inputs[1], &share, frames);
        }
    }

    /// `phase` is the frames since the last tick.
    #[inline(never)] // Its caller would probe its large stack frame even with the room off.
    pub fn render<M: Holds<HeadTable> + Holds<SpeakerPanner>>(
        &mut self,
        panner: &mut Panner<M>,
        bus: &mut [Chunk],
        head: &HeadRotation,
        (song_frame, phase): (i64, usize),
        frames: usize,
    ) {
        let (sum, weight) = std::mem::take(&mut self.places);
        if phase == 0 || self.followed.is_none() {
            self.last_place_m = if weight > 0.0 { sum / weight } else { self.last_place_m };
            self.tick();
        }
        let sounding = self.take_input(frames);
        let (mut gain, mut directions, focus) =
            (Lane::new(0.0), DirectionLane::FRONT, Lane::new(1.0));
        for (index, echo) in self.echoes.iter().enumerate() {
            let mut signal = Chunk::SILENT;
            if sounding {
                let ring = &self.rings[index / shoebox::COUNT];
                let line = Line { ring, memory: &self.memory, interpolator: self.interpolator };
                signal = echo.tap.read(line, phase, frames);
                gain.ramp(echo.gains, phase, frames);
                signal.amplify(&gain, frames);
            }
            if let Some(hrtf) = self.hrtfs.get_mut(index) {
                directions.sweep(echo.images_m, phase, frames);
                head.apply(&mut directions, frames);
                let (signal, directions, focus) = (&signal, &directions, &focus);
                let source = PannedSource { signal, directions, focus, song_frame, frames };
                panner.add(source, hrtf, bus);
            } else if sounding {
                let outputs = &mut [Chunk::SILENT; SpeakerLayout::MOST_CHANNELS][..bus.len()];
                self.tail.render(&mut self.memory, &signal, outputs, phase, frames);
                if panner.layout() == Layout::Binaural {
                    join_bass(&mut self.ears, outputs, frames);
                }
                panner.add_diffuse(outputs, bus, frames);
            }
        }
    }

    /// Moves the inputs into the rings, and says whether anything sounds.
    fn take_input(&mut self, frames: usize) -> bool {
        let mut inputs = std::mem::replace(&mut self.inputs, [Chunk::SILENT; 2]);
        if !is_silent(&inputs[1][..frames]) {
            self.ringing = Some((self.rings[0].length(), DECAYS_TO_SLEEP));
        }
        if self.ringing.is_some() {
            for ((input, wall), ring) in inputs.iter_mut().zip(&mut self.walls).zip(&mut self.rings)
            {
                wall.process(&mut input[..frames]);
                ring.write(&mut self.memory, &input[..frames]);
            }
        }
        self.ringing.is_some()
    }

    fn tick(&mut self) {
        let (RoomSettings { size_m, decay_s, doppler, .. }, rate_hz) =
            (self.settings, self.rate_hz);
        let tick_s = CHUNK as f64 / rate_hz;
        let [x, y, z] = shoebox::held_inside(self.last_place_m, size_m).to_array();
        let (mut values, fresh) = ([x, y, z, size_m, decay_s.recip()], self.followed.is_none());
        let shares = FOLLOW_S.map(|time_s| 1.0 - (-tick_s / time_s).exp());
        for stage in self.followed.get_or_insert([values; 2]) {
            for ((own, value), share) in stage.iter_mut().zip(&mut values).zip(shares) {
                // It arrives exactly, as a still room is cheaper.
                *own = if (*value - *own).abs() < 1e-9 {
                    *value
                } else {
                    *own + (*value - *own) * share
                };
                *value = *own;
            }
        }
        let [x, y, z, size_m, decays_per_s] = values;
        // The place is followed faster than the size. Outside the walls its detours would be
        // negative, and the decay along them a gain.
        let place_m = shoebox::held_inside(DVec3::new(x, y, z), size_m);
        let images_m = shoebox::images(place_m, size_m);
        for (index, echo) in self.echoes.iter_mut().enumerate() {
            let (image_m, detour_m, gain, slide) = match images_m.get(index) {
                Some(&image_m) => {
                    let (direct_m, reflected_m) = (place_m.length(), image_m.length());
                    let gain = WALL_GAIN * direct_m.max(NEAR_M) / reflected_m.max(NEAR_M);
                    (image_m, reflected_m - direct_m, gain, SLIDE.0 + SLIDE.1 * doppler)
                }
                None => (DVec3::X, shoebox::LONGEST_DETOUR * size_m, TAIL_GAIN, 0.0),
            };
            let detour_s = detour_m / SOUND_M_PER_S;
            let gain = gain * (-NEPERS * detour_s * decays_per_s).exp();
            if fresh {
                *echo = Echo {
                    tap: Tap::at(detour_s * rate_hz),
                    gains: [gain; 2],
                    images_m: [image_m; 2],
                };
            }
            echo.tap.tick(detour_s * rate_hz, slide, rate_hz);
            (echo.gains, echo.images_m) = ([echo.gains[1], gain], [echo.images_m[1], image_m]);
        }
        self.tail.tick(decays_per_s.recip(), fresh);
        if fresh {
            self.hrtfs.iter_mut().for_each(HrtfRenderer::clear);
        }
        self.ringing = match self.ringing {
            Some((0, decays)) => Some((0, decays - tick_s * decays_per_s)).filter(|_| decays > 0.0),
            ringing => ringing.map(|(frames, decays)| (frames.saturating_sub(CHUNK), decays)),
        };
        if self.ringing.is_none() && self.level.level() == Some(0.0) {
            self.followed = None;
        }
    }
}

/// Makes two unrelated signals the sum and the difference of the ears, and moves the bass to the sum.
fn join_bass(filters: &mut [OnePole; 2], ears: &mut [Chunk], frames: usize) {
    use std::f32::consts::{FRAC_1_SQRT_2, SQRT_2};
    let [left, right, ..] = ears else { return };
    let mut bass = [*left, *right];
    filters
        .iter_mut()
        .zip(&mut bass)
        .for_each(|(filter, bass)| filter.process(&mut bass[..frames]));
    for frame in 0..frames {
        let (sum, difference) =
            (left[frame] + (SQRT_2 - 1.0) * bass[0][frame], right[frame] - bass[1][frame]);
        (left[frame], right[frame]) =
            ((sum + difference) * FRAC_1_SQRT_2, (sum - difference) * FRAC_1_SQRT_2);
    }
}
