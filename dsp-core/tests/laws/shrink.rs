//! Makes a failing case as small as it can be while it still fails.

use crate::case::{Case, Moment};
use gyre_dsp::engine::Source;

pub fn shrink(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    while let Some(simpler) = simpler_cases(&case).into_iter().find(&fails) {
        case = simpler;
    }
    case
}

/// Each has one thing less, or one thing at its plainest. The boldest come first.
fn simpler_cases(case: &Case) -> Vec<Case> {
    let mut cases = Vec::new();
    let mut offer = |is_simpler: bool, change: &dyn Fn(&mut Case)| {
        if is_simpler {
            cases.push(case.clone());
            change(cases.last_mut().unwrap());
        }
    };
    for at in 0..case.moments.len() {
        offer(at > 0, &|case| drop(case.moments.remove(at)));
    }
    offer(case.moments.len() > 1, &|case| {
        let Moment { edits, after_s, .. } = case.moments.remove(0);
        case.first.extend(edits);
        case.moments[0].after_s = after_s;
    });
    offer(case.outputs > 2, &|case| case.outputs = 2);
    offer(case.source == Source::Stereo, &|case| case.source = Source::Mono);
    offer(case.rate_hz != 48_000.0, &|case| case.rate_hz = 48_000.0);
    offer(case.start_s != 0.0, &|case| case.start_s = 0.0);
    for (at, moment) in case.moments.iter().enumerate() {
        offer(moment.after_rest, &|case| case.moments[at].after_rest = false);
        offer(moment.is_preset, &|case| case.moments[at].is_preset = false);
        offer(moment.song.is_some(), &|case| case.moments[at].song = None);
        offer(!moment.events.is_empty(), &|case| case.moments[at].events.clear());
    }
    for count in [8, 3, 1] {
        let runs = |edits: usize| (0..edits / count).map(|run| run * count..(run + 1) * count);
        for run in runs(case.first.len()) {
            offer(true, &|case| drop(case.first.drain(run.clone())));
        }
        for (at, moment) in case.moments.iter().enumerate() {
            for run in runs(moment.edits.len()) {
                offer(true, &|case| drop(case.moments[at].edits.drain(run.clone())));
            }
        }
    }
    cases
}
