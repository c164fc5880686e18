//! SOFA files (AES69).

mod container;
mod geometry;

use crate::error::quoted;
use crate::{Error, limits, read_bytes};
use container::Container;
use gyre_dsp::Direction;
use gyre_dsp::engine::{Head, Measurement};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// The largest SOFA file that is read. Its responses may take no more than this unpacked, either.
pub const MAX_SOFA_BYTES: u64 = 256 << 20;
const MAX_DIRECTIONS: usize = 100_000;

/// Reads a SOFA file of free-field impulse responses (`SimpleFreeFieldHRIR`).
///
/// Files with the same content give the same head, so that plugins share its tables.
pub fn read_sofa(path: &Path) -> Result<Arc<Head>, Error> {
    static OPEN: Mutex<Vec<(u64, Weak<Head>)>> = Mutex::new(Vec::new());
    let bytes = read_bytes(path, MAX_SOFA_BYTES)?;
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    let mut open = OPEN.lock().unwrap_or_else(PoisonError::into_inner);
    open.retain(|(_, head)| head.strong_count() > 0);
    if let Some(head) =
        open.iter().find(|(hash, _)| *hash == hasher.finish()).and_then(|(_, head)| head.upgrade())
    {
        return Ok(head);
    }
    let head = from_sofa_bytes(&bytes).map_err(|error| error.in_file(path))?;
    open.push((hasher.finish(), Arc::downgrade(&head)));
    Ok(head)
}

/// [`read_sofa`], from a file's content.
pub fn from_sofa_bytes(bytes: &[u8]) -> Result<Arc<Head>, Error> {
    let (sample_rate_hz, measurements) = sofa_measurements(bytes)?;
    Head::new(sample_rate_hz, measurements).map(Arc::new).map_err(Error::new)
}

/// A SOFA file's sample rate and measurements. Of several distances, the furthest is taken.
pub fn sofa_measurements(bytes: &[u8]) -> Result<(f64, Vec<Measurement>), Error> {
    // The HDF5 reader is not ours, and a damaged file must not take a host down.
    std::panic::catch_unwind(|| measurements(&Container::open(bytes)?))
        .unwrap_or_else(|_| Err(Error::new("the file is damaged")))
}

fn measurements(file: &Container) -> Result<(f64, Vec<Measurement>), Error> {
    if file.attribute("Conventions")?.as_deref() != Some("SOFA") {
        return Err(Error::new("this is an HDF5 file, but not a SOFA file"));
    }
    if let Some(kind) = file.attribute("DataType")?.filter(|kind| kind != "FIR") {
        return Err(Error::new(format!(
            "it holds {} data, and Gyre needs impulse responses (FIR)",
            quoted(&kind)
        )));
    }
    let responses = file.required("Data.IR")?;
    let &[count, 2, taps] = &responses.shape[..] else {
        return Err(Error::new("it must hold one response for each of two ears").at(responses.name));
    };
    limits::check(count, MAX_DIRECTIONS, "directions")?;
    let rates = file.required("Data.SamplingRate")?;
    if rates.values.windows(2).any(|pair| pair[0] != pair[1]) {
        return Err(Error::new("it must be the same for every measurement").at(rates.name));
    }
    let delays = file.optional("Data.Delay")?.map_or(vec![0.0], |delays| delays.values);
    if ![1, 2, 2 * count].contains(&delays.len()) {
        return Err(Error::new("it must hold one delay for each of two ears").at("Data.Delay"));
    }

    let sources = geometry::sources(file, count)?;
    let measure = |index: usize| {
        let response = |ear: usize| responses.values[(2 * index + ear) * taps..][..taps].to_vec();
        let direction = Direction::from_vector(sources[index].into());
        let mut measurement = Measurement::new(direction, [0, 1].map(response));
        // SOFA stores once what is the same for every measurement, so the index wraps.
        measurement.delay_samples = [0, 1].map(|ear| delays[(2 * index + ear) % delays.len()]);
        measurement
    };
    if let Some(index) = sources.iter().position(|source| !source.is_finite()) {
        let cause = format!("measurement {} is not all finite numbers", index + 1);
        return Err(Error::new(cause).at("SourcePosition"));
    }
    let kept = geometry::furthest(&sources);
    let mut measurements: Vec<_> = (0..count).filter(|index| kept[*index]).map(measure).collect();
    // Many files list the right ear's position first and hold the left ear's sound first.
    if geometry::lists_right_ear_first(file)? && leftward_gain(&measurements) < 0.0 {
        for measurement in &mut measurements {
            measurement.responses.reverse();
            measurement.delay_samples.reverse();
        }
    }
    Ok((rates.values[0].into(), measurements))
}

/// Above 0 if sounds on the left are louder in the first ear.
fn leftward_gain(measurements: &[Measurement]) -> f64 {
    let power =
        |response: &Vec<f32>| response.iter().map(|tap| f64::from(*tap).powi(2)).sum::<f64>();
    let lean = |measurement: &Measurement| {
        let [first, second] = measurement.responses.each_ref().map(power);
        measurement.direction.to_vector()[1] * (first - second)
    };
    measurements.iter().map(lean).sum()
}
