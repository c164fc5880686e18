//! What is painted: legible, whole, truthful, and only when something moves.

use crate::user::User;
use egui::accesskit::Action;
use egui::epaint::{Mesh, TessellationOptions, Tessellator, TextShape};
use egui::{Color32, Order, Popup, Pos2, Rgba, Shape, ViewportId};
use egui_kittest::kittest::{NodeT, Queryable, by};
use gyre_dsp::Direction;
use gyre_dsp::engine::{CurveId, Param, Scope};
use gyre_plugin::editor::{DEFAULT_SIZE, MIN_SIZE};
use std::collections::HashSet;
use std::time::Duration;

/// Visits every tab and page with its controls showing, and each kind of menu and dialog.
fn tour(size: (f32, f32), mut inspect: impl FnMut(&mut User)) {
    #[rustfmt::skip]
    const STOPS: &[&str] = &[
        "More", "Snap", "Edit", "Select all", "Space page", "Metres", "Room page", "Distance curve", "Azimuth curve", "Shapes", "Wave", "Sustain point", "Pitch curve", "Pitch Sync",
        "1/16 triplet", "FM curve", "EQ curve", "EQ", "Linear phase", "Glide page", "Spin page", "Walk page", "Sphere", "Path page", "Smooth", "Ring",
        "Play page", "Spread page", "Tuning page", "Layout", "Binaural", "Layout", "Surround", "7.1.4", "Layout", "Edit speakers…", "Done", "Bypass", "Presets",
        "Default", "Save…", "Cancel", "Window zoom", "100 %", "OSC",
    ];
    for scope in [Scope::Effect, Scope::Synth] {
        let mut user = User::new(scope, size);
        user.automate(Param::VolumeTrigger, "transient");
        user.automate(Param::VolumeBand, "low");
        user.automate(Param::Route, "shortest");
        user.automate(Param::Tie, "counter-clockwise");
        inspect(&mut user);
        for &stop in STOPS {
            if user.sees(stop) {
                user.click(stop);
                inspect(&mut user);
            }
        }
    }
}

/// The colour at `at` once `mesh` is painted over `under`.
fn painted_over(under: Color32, mesh: &Mesh, at: Pos2) -> Color32 {
    mesh.triangles().fold(under, |under, corners| {
        let corners = corners.map(|index| mesh.vertices[index as usize]);
        let area = |a: Pos2, b: Pos2| (a - at).x * (b - at).y - (a - at).y * (b - at).x;
        let areas = [1, 2, 0].map(|next| area(corners[next].pos, corners[(next + 1) % 3].pos));
        let weights = areas.map(|area| area / areas.iter().sum::<f32>());
        if !weights.iter().all(|weight| (0.0..=1.0).contains(weight)) {
            return under;
        }
        let mix = |channel: usize| {
            (0..3)
                .map(|corner| weights[corner] * f32::from(corners[corner].color[channel]))
                .sum::<f32>()
        };
        let [r, g, b, a] = [0, 1, 2, 3].map(|channel| mix(channel).round() as u8);
        under.blend(Color32::from_rgba_premultiplied(r, g, b, a))
    })
}

/// As WCAG 2 defines it.
fn contrast(a: Color32, b: Color32) -> f32 {
    let [a, b] =
        [a, b].map(Rgba::from).map(|c| 0.2126 * c.r() + 0.7152 * c.g() + 0.0722 * c.b() + 0.05);
    a.max(b) / a.min(b)
}

fn ink(text: &TextShape) -> Color32 {
    let own = text.override_text_color.unwrap_or(text.galley.job.sections[0].format.color);
    (if own == Color32::PLACEHOLDER { text.fallback_color } else { own })
        .gamma_multiply(text.opacity_factor)
}

#[test]
fn all_text_has_a_contrast_of_at_least_4_5_with_what_is_painted_under_it() {
    let mut checked = 0;
    tour(DEFAULT_SIZE, |user| {
        let mut tessellator =
            Tessellator::new(1.0, TessellationOptions::default(), [1, 1], Vec::new());
        let mut beneath: Vec<(egui::Rect, Mesh)> = Vec::new();
        for clipped in &user.harness.output().shapes {
            let Shape::Text(text) = &clipped.shape else {
                let mut mesh = Mesh::default();
                tessellator.tessellate_shape(clipped.shape.clone(), &mut mesh);
                beneath.push((mesh.calc_bounds().intersect(clipped.clip_rect), mesh));
                continue;
            };
            if text.galley.is_empty() {
                continue;
            }
            let at = text.visual_bounding_rect().center() + egui::vec2(0.13, 0.17);
            let covering = beneath.iter().filter(|(bounds, _)| bounds.contains(at));
            let ground =
                covering.fold(Color32::BLACK, |under, (_, mesh)| painted_over(under, mesh, at));
            let ratio = contrast(ground.blend(ink(text)), ground);
            assert!(ratio >= 4.5, "{:?} has {ratio} on {ground:?}", text.galley.text());
            checked += 1;
        }
    });
    assert!(checked > 2000);
}

#[test]
fn in_the_smallest_window_no_text_is_cut_short_or_outside() {
    tour(MIN_SIZE, |user| {
        for clipped in &user.harness.output().shapes {
            if let Shape::Text(text) = &clipped.shape
                && !text.galley.is_empty()
            {
                let inside = user
                    .harness
                    .ctx
                    .content_rect()
                    .intersect(clipped.clip_rect)
                    .contains_rect(text.visual_bounding_rect());
                assert!(inside && !text.galley.elided, "{:?}", text.galley.text());
            }
        }
    });
}

#[test]
fn every_control_has_a_label_and_a_line_of_help() {
    let (mut checked, mut without_help) = (HashSet::new(), Vec::new());
    tour(DEFAULT_SIZE, |user| {
        let context = user.harness.ctx.clone();
        let top = context.memory(|memory| memory.areas().top_layer_id(Order::Foreground));
        let is_covered = |at| context.layer_id_at(at).is_some_and(|own| Some(own) == top);
        let nodes =
            user.harness.query_all(by().predicate(|node| {
                node.data().supports_action(Action::Click) && !node.is_disabled()
            }));
        let controls: Vec<_> =
            nodes.map(|node| (node.accesskit_node().label(), node.rect().center())).collect();
        let has_popup = Popup::is_any_open(&context) || user.sees("Cancel");
        for (label, at) in controls {
            let label = label.unwrap_or_else(|| panic!("the control at {at} has no label"));
            if has_popup == is_covered(at) && checked.insert(label.clone()) {
                user.point_at(at);
                user.look();
                without_help.extend(user.reads("Point at anything").then_some(label));
            }
        }
        user.point_at(Pos2::ZERO);
    });
    assert!(checked.len() > 150 && without_help.is_empty(), "{without_help:?} have no help");
}

fn wants_repaint(user: &User) -> bool {
    user.harness.output().viewport_output[&ViewportId::ROOT].repaint_delay != Duration::MAX
}

#[test]
fn with_nothing_moving_the_window_does_not_repaint() {
    tour(DEFAULT_SIZE, |user| {
        assert!(!wants_repaint(user), "{:?}", user.harness.ctx.repaint_causes())
    });
}

#[test]
fn meters_trail_and_spectrum_fade_when_the_sound_stops_and_then_it_rests() {
    let mut user = User::of_effect();
    user.click("EQ curve");
    {
        let mut plugin = user.host.plugin();
        (plugin.peaks, plugin.audio) = (vec![0.5, 0.25], vec![[0.5, f32::NAN]; 4800]);
        plugin.readout.position = Direction::degrees(40.0, 0.0);
    }
    user.look();
    assert!(user.sees("Peak -6.0 dB") && wants_repaint(&user));
    user.harness.run_steps(80);
    assert!(user.sees("Peak -∞ dB") && !wants_repaint(&user));
}

#[test]
fn the_window_says_why_a_layout_fell_back_what_is_wrong_and_how_late_it_is() {
    let mut user = User::of_effect();
    user.host.plugin().latency_frames = 4800;
    user.automate(Param::Layout, "5.1");
    assert!(user.reads("5.1 needs 6 channels and this track has 2, so Stereo plays instead."));
    assert!(user.sees("Latency 100 ms"));
    user.automate(Param::Layout, "auto");
    user.host.plugin().problem = Some("The SOFA file has gone.".into());
    user.pause();
    assert!(user.reads("The SOFA file has gone.") && !user.reads("5.1 needs"));
    user.click("Dismiss");
    assert!(!user.reads("The SOFA file has gone."));
}

#[test]
fn the_eq_names_the_note_under_the_pointer_and_shows_a_response_that_strays() {
    let mut user = User::of_effect();
    user.give(CurveId::Eq, &[(440_f64.log2(), -6.0)]);
    user.host.plugin().eq_response = [(100.0, -6.1), (1000.0, -6.0)].into();
    user.click("EQ curve");
    user.point_at(user.graph(44_f32.ln() / 2400_f32.ln(), 1.0 / 3.0));
    user.look();
    assert!(user.reads("440 Hz   A4") && !user.reads("What you hear"));
    user.host.plugin().eq_response = [(100.0, -3.0), (1000.0, -6.0)].into();
    user.look();
    assert!(user.reads("What you hear"));
}

#[test]
fn unreadable_state_is_discarded_only_by_its_own_button() {
    let mut user = User::of_effect();
    user.host.plugin().unreadable = Some("it holds no preset".into());
    user.pause();
    user.double_click_at(user.graph(0.5, 0.5));
    assert!(user.reads("could not be read: it holds no preset") && !user.sees("Dismiss"));
    user.click("Discard them");
    assert!(user.host.plugin().unreadable.is_none() && !user.reads("could not be read"));
}
