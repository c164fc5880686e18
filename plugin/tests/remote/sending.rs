use crate::console::*;
use crate::host::*;
use crate::measure::*;
use gyre_dsp::engine::Param::Azimuth;
use serde_json::json;
use std::time::Instant;

#[test]
fn the_final_position_is_sent_and_no_faster_than_asked() {
    let (console, (hall, port)) = (Console::new(), open_port());
    let moving =
        json!({"osc_object": 5, "azimuth": 20, "spin": 0.3, "walk": "sphere", "distance": 4});
    let options = json!({"send": format!("127.0.0.1:{port}"), "rate": 100, "range": 10});
    let (began, mut count) = (Instant::now(), 0);
    let mut plugin = console.plugin(SPATIAL, moving, options);
    let mut audio = plugin.start_live((1, 4));
    for seconds in [0.3, 0.9, 1.7] {
        let gains = audio.render(seconds, |_, _| 1.0);
        let place = direction(&gains, gains[0].len() - 1);
        assert!(degrees_off(place, 20.0, 0.0) > 10.0);
        eventually(|| {
            let (address, aed) = receive(&hall).unwrap();
            assert_eq!((address.as_str(), aed[2]), ("/adm/obj/5/aed", 0.4));
            count += 1;
            degrees_off(place, (-aed[0]).into(), aed[1].into()) < 0.001
        });
    }
    (0..20).for_each(|_| count += receive(&hall).map(|_| 1).unwrap());
    assert!(f64::from(count) <= 1.0 + 100.0 * began.elapsed().as_secs_f64());
}

#[test]
fn an_instance_does_not_chase_its_own_position() {
    let (console, (hall, port)) = (Console::new(), open_port());
    let turned = json!({"osc_object": 1, "turns": 0.25});
    let mut plugins = [console.port, port].map(|port| {
        console.plugin(SPATIAL, turned.clone(), json!({"send": format!("127.0.0.1:{port}")}))
    });
    let _audio = plugins.each_mut().map(|plugin| {
        let mut audio = plugin.start_live((1, 4));
        audio.block(64, None);
        audio
    });
    // By now the first has sent too.
    (0..5).for_each(|_| assert_eq!(receive(&hall).unwrap().1[0], -90.0));
    assert_eq!(console.ask("/adm/obj/1/azim"), [0.0]);
    assert_eq!(saved(&mut plugins[0], [Azimuth]), [0.0]);
}
