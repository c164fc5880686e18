use crate::host::*;
use crate::lists::Queue;
use crate::measure::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::kResultOk;

fn id_of(plugin: &Plugin, channel: i16, number: i16) -> Option<ParamID> {
    let (mapping, mut id) = (plugin.component.cast::<IMidiMapping>().unwrap(), 0);
    let found = unsafe { mapping.getMidiControllerAssignment(0, channel, number, &mut id) };
    (found == kResultOk).then_some(id)
}

fn assert_sounds(plugin: &mut Plugin, hz: f64) {
    let level = phasor(&plugin.render(0.5, noise)[0], 48_000.0, hz).norm();
    assert!(level > 0.177, "{level} at {hz} Hz");
}

#[test]
fn only_the_controllers_in_use_are_listed_under_their_released_ids() {
    let (synth, effect) = (Plugin::new(SYNTH), Plugin::new(EFFECT));
    let listed: Vec<_> =
        synth.ids.iter().filter(|(name, _)| name.starts_with("MIDI CC ")).collect();
    assert_eq!(listed.len(), 16 * 19);
    assert_eq!(id_of(&synth, 0, 7), Some(2_147_481_575));
    assert_eq!(id_of(&synth, 15, 129), Some(2_147_483_647));
    assert!(listed.iter().any(|(_, id)| **id == 2_147_483_647));
    assert_eq!([id_of(&synth, 0, 1), id_of(&synth, 16, 7), id_of(&effect, 0, 7)], [None; 3]);
}

#[test]
fn a_bend_range_gets_through_however_the_host_orders_and_thins_its_queues() {
    // Every message; only the last of each controller; and no closing selection.
    for selections in [&[0.0, 1.0][..], &[1.0], &[0.0]] {
        let mut plugin = Plugin::new(SYNTH);
        plugin.start();
        let queues = [
            (129, &[1.0][..]),
            (38, &[0.0]),
            (6, &[12.0 / 127.0]),
            (100, selections),
            (101, selections),
        ];
        for (number, values) in queues {
            let points = values.iter().map(|value| (0, *value)).collect();
            plugin.queues.push(Queue(id_of(&plugin, 0, number).unwrap(), points));
        }
        plugin.play(0, 69, 0.0);
        assert_sounds(&mut plugin, 440.0 * (8191.0_f64 / 8192.0).exp2());
    }
}

#[test]
fn a_host_that_sends_back_every_controllers_stored_value_changes_nothing() {
    let mut plugin = Plugin::new(SYNTH);
    plugin.start();
    let ids = plugin.ids.values().copied();
    let stored =
        ids.map(|id| Queue(id, vec![(0, unsafe { plugin.controller.getParamNormalized(id) })]));
    plugin.queues = stored.collect();
    plugin.play(0, 69, 0.0);
    assert_sounds(&mut plugin, 440.0);
}

#[test]
fn a_note_plays_with_its_own_tuning() {
    let mut plugin = Plugin::new(SYNTH);
    plugin.start();
    plugin.play(0, 69, -50.0);
    assert_sounds(&mut plugin, 440.0 * (-50.0_f64 / 1200.0).exp2());
}
