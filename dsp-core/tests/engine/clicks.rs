use crate::measure::*;
use crate::take::{Action, Take, curve, eq_curve};
use gyre_dsp::Direction;
use gyre_dsp::engine::{CurveId, Event, Note, Param, Scope, Source};

const HZ: f64 = 400.5;
/// When the tone is at its peak, where a step would be worst.
const WHEN_S: f64 = 0.5;
pub const LIMIT_DB: f64 = -55.0;

fn moving(source: Source, layout: &str) -> Take {
    let take = Take::new(
        source,
        "walk=circle path=centripetal spin=0.3 oscillator=ring frequency=3 azimuth=30 fm_depth=0.05 fm_ratio=0.1 spread=90",
    );
    let shape = curve(&[(0.0, 1.0), (0.5, 0.6), (1.0, 1.0)]);
    let ids = [CurveId::Volume, CurveId::Azimuth, CurveId::Elevation];
    let take = ids
        .into_iter()
        .fold(take, |take, id| take.draw(id, shape.clone()))
        .set(&format!("layout={layout}"));
    take.draw(CurveId::Eq, eq_curve(&[(100.0, 0.0), (400.0, -6.0), (2000.0, 0.0)])).from(7.3)
}

#[test]
fn the_measure_hears_a_hard_cut() {
    let mut cut = Take::new(Source::Stereo, "").tone(1.0, HZ);
    cut[0][24_000..].fill(0.0);
    assert!(click_db(&cut, HZ) > -12.0);
}

#[test]
fn no_parameter_clicks() {
    for (source, scope) in [(Source::Stereo, Scope::Effect), (Source::Notes, Scope::Synth)] {
        let mut worst_db = f64::NEG_INFINITY;
        for &param in Param::ALL.iter().filter(|param| param.info().scope.includes(scope)) {
            let take = moving(source, "ambi1")
                .at(0.0, Action::Play(Event::NoteOn(Note::midi(0, 67), 0.8)));
            let ((least, most), now) = (param.range(), take.settings.get(param));
            // Values that make high frequencies of their own would be taken for clicks.
            let values = match param {
                Param::Spin | Param::Frequency => [0.0, -20.0],
                Param::Gain => [least, -3.0],
                Param::EqAmount => [0.0, 200.0],
                Param::FmDepth | Param::FmRatio => [0.0, 1.0],
                _ if param.info().id.ends_with("_time") => [300.0, most],
                _ if param.info().id.ends_with("_sync") => [14.0, most],
                _ => [least + (most - least) * 0.45, if now == most { least } else { most }],
            };
            for value in values {
                let found =
                    click_db(&take.clone().at(WHEN_S, Action::Set(param, value)).tone(1.3, HZ), HZ);
                assert!(found < LIMIT_DB, "{param:?} to {value}: {found} dB");
                worst_db = worst_db.max(found);
            }
        }
        below(worst_db, LIMIT_DB, format!("{source:?}"));
    }
}

#[test]
fn no_edit_seek_or_change_of_tempo_clicks() {
    let actions = [
        Action::Seek(100.1),
        Action::Seek(-3.0),
        Action::Tempo(33.0),
        Action::Roll(false),
        Action::Path(vec![Direction::degrees(0.0, -80.0)]),
        Action::Draw(CurveId::Volume, curve(&[(0.0, 0.0)])),
        Action::Draw(CurveId::Azimuth, curve(&[(0.0, -0.3)])),
        Action::Draw(CurveId::Eq, eq_curve(&[(100.0, 0.0)])),
    ];
    for (index, action) in actions.into_iter().enumerate() {
        for settings in
            ["layout=stereo", "walk=sphere spin_sync=1/2 volume_sync=1/4 path_sync=1-bar"]
        {
            let take = moving(Source::Stereo, "ambi1").set(settings).at(WHEN_S, action.clone());
            below(
                click_db(&take.tone(1.0, HZ), HZ),
                LIMIT_DB,
                format!("action {index}, {settings}"),
            );
        }
    }
}

#[test]
fn even_no_glide_at_full_speed_does_not_click() {
    let take =
        Take::new(Source::Mono, "azimuth=-90 glide=0 max_speed=36000").set_at(WHEN_S, "azimuth=90");
    below(click_db(&take.tone(1.0, HZ), HZ), LIMIT_DB, "click");
}

#[test]
fn a_looping_open_path_flies_back_without_a_click() {
    let take = Take::new(Source::Mono, "layout=ambi1 path=linear path_ends=open path_time=500");
    below(click_db(&take.tone(1.3, HZ), HZ), LIMIT_DB, "click");
}
