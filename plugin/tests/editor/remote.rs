use crate::user::User;
use gyre_dsp::engine::Param;
use gyre_plugin::editor::{Activity, OscOptions, RemotePreferences};

fn listening() -> User {
    let mut user = User::of_effect();
    user.host.plugin().remote.listening = Activity::On;
    user.automate(Param::OscObject, "3");
    user.click("OSC");
    user
}

fn type_into(user: &mut User, name: &str, text: &str) {
    user.click(name);
    user.enter(text);
}

#[test]
fn the_panel_says_that_it_listens_and_what_came_or_why_not() {
    let mut user = listening();
    user.host.plugin().remote.last_message = Some("/adm/obj/3/azim 90".into());
    user.look();
    assert!(user.reads("port 4001, to this computer only") && user.reads("/adm/obj/3/azim 90"));
    user.host.plugin().remote.listening = Activity::Failed("It is taken.".into());
    user.look();
    assert!(user.reads("It is taken.") && user.reads("OSC 3 · Not listening"));
}

#[test]
fn typed_options_reach_the_song_and_only_a_click_allows_an_address() {
    let mut user = listening();
    for (name, text) in
        [("Range", "12,5"), ("Reply port", "9001"), ("Rate", "30"), ("Send to", "192.0.2.7")]
    {
        type_into(&mut user, name, text);
    }
    let destination = "192.0.2.7:4001".parse().ok();
    let typed = OscOptions { range_m: 12.5, reply_port: 9001, destination, rate_hz: 30.0 };
    assert_eq!(user.host.plugin().remote.preferences, RemotePreferences::default());
    for (name, text, words) in
        [("Rate", "0", "from 1 to 200 Hz"), ("Send to", "hall.example", "IP address")]
    {
        type_into(&mut user, name, text);
        assert!(user.reads(words));
    }
    assert_eq!(user.host.plugin().remote.options, typed);

    user.click_through(&["Allow address", "Allow other devices", "Flip pitch"]);
    let destinations = vec![[192, 0, 2, 7].into()];
    let allowed =
        RemotePreferences { other_devices: true, destinations, flips: [false, true, false] };
    assert_eq!(user.host.plugin().remote.preferences, allowed);
    user.click_through(&["Allow address", "Allow other devices", "Flip pitch"]);
    assert_eq!(user.host.plugin().remote.preferences, RemotePreferences::default());
}

#[test]
fn the_head_is_shown_and_recentred() {
    let mut user = listening();
    user.host.plugin().remote.head_degrees = Some([-30.2, 5.0, 0.0]);
    user.click("Head Tracking");
    assert!(user.reads("Turned 30° right, looking 5° up"));
    user.click("Recentre");
    assert!(user.reads("Turned 0° left"));
}

#[test]
fn a_preset_leaves_the_connections_alone() {
    let mut user = User::of_effect();
    let own = [(Param::OscObject, "3"), (Param::OscPort, "9000"), (Param::HeadTracking, "on")];
    own.iter().for_each(|(param, text)| user.automate(*param, text));
    user.click("Next preset");
    assert_ne!(user.host.plugin().document.name, "");
    own.iter().for_each(|(param, text)| assert_eq!(user.text(*param), *text));
}
