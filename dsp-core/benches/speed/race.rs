//! Times rivals in alternating turns, so that a busy moment on the machine falls on all alike.
//!
//! Every time is the thread's own on the processor, which leaves out other programs' turns.

use cpu_time::ThreadTime;

const TURNS: usize = 31;
const TURN_US: f64 = 10_000.0;

/// A name, and work that renders one block.
pub type Rival<'a> = (&'a str, &'a mut dyn FnMut());

/// Runs the parts whose names hold the program's argument.
pub fn run_wanted(parts: &[(&str, fn())]) {
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    parts.iter().filter(|(name, _)| name.contains(&wanted)).for_each(|(_, run)| run());
}

/// Each rival's median time for a frame.
pub fn median_ns(block_frames: usize, rivals: &mut [impl FnMut()]) -> Vec<f64> {
    let mut turns = vec![(1, Vec::new()); rivals.len()];
    for _ in 0..TURNS {
        for (work, (blocks, times_ns)) in rivals.iter_mut().zip(&mut turns) {
            let block_us = microseconds(|| (0..*blocks).for_each(|_| work())) / *blocks as f64;
            times_ns.push(1000.0 * block_us / block_frames as f64);
            *blocks = (TURN_US / block_us).clamp(16.0, 1e6) as usize;
        }
    }
    turns.iter_mut().map(|(_, times_ns)| percentile(times_ns, 50.0)).collect()
}

pub fn print(title: &str, names: &[&str], times_ns: &[f64]) {
    println!("\n| {title} | ns a frame | Times the first |\n|---|---|---|");
    for (name, time_ns) in names.iter().zip(times_ns) {
        println!("| {name} | {time_ns:.3} | {:.2} |", time_ns / times_ns[0]);
    }
}

pub fn race(title: &str, block_frames: usize, rivals: &mut [Rival<'_>]) {
    let (names, mut works): (Vec<_>, Vec<_>) =
        rivals.iter_mut().map(|(name, work)| (*name, work)).unzip();
    print(title, &names, &median_ns(block_frames, &mut works));
}

pub fn microseconds(work: impl FnOnce()) -> f64 {
    let began = ThreadTime::now();
    work();
    began.elapsed().as_secs_f64() * 1e6
}

pub fn percentile(values: &mut [f64], percent: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * percent / 100.0).round() as usize]
}
