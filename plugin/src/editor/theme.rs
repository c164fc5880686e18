//! Colours, type and the style of egui's own menus and text fields.

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Id, Margin,
    Painter, Rect, Shadow, Stroke, StrokeKind, TextStyle, Theme, vec2,
};
use gyre_dsp::engine::CurveId;
use std::sync::Arc;

pub const GROUND: Color32 = Color32::from_rgb(0x0b, 0x0d, 0x12);
pub const PANEL: Color32 = Color32::from_rgb(0x17, 0x1b, 0x23);
/// Behind anything that is plotted or typed.
pub const WELL: Color32 = Color32::from_rgb(0x0d, 0x10, 0x16);
pub const RAISED: Color32 = Color32::from_rgb(0x23, 0x29, 0x34);
pub const HOVERED: Color32 = Color32::from_rgb(0x2e, 0x36, 0x44);
pub const EDGE: Color32 = Color32::from_rgb(0x26, 0x2c, 0x38);
pub const FAINT_LINE: Color32 = Color32::from_rgb(0x17, 0x1c, 0x25);
pub const STRONG_LINE: Color32 = Color32::from_rgb(0x3b, 0x44, 0x55);
pub const TEXT: Color32 = Color32::from_rgb(0xe8, 0xec, 0xf3);
pub const DIM_TEXT: Color32 = Color32::from_rgb(0x9d, 0xa8, 0xba);
/// Everything to do with where the sound is.
pub const ACCENT: Color32 = Color32::from_rgb(0x52, 0xd3, 0xee);
pub const WARNING: Color32 = Color32::from_rgb(0xff, 0xc8, 0x61);
pub const OVERLOAD: Color32 = Color32::from_rgb(0xff, 0x7b, 0x72);

/// Between panels.
pub const GAP: f32 = 8.0;

pub fn curve_colour(id: CurveId) -> Color32 {
    match id {
        CurveId::Volume => Color32::from_rgb(0xff, 0xb2, 0x59),
        CurveId::Elevation => Color32::from_rgb(0xb9, 0xa2, 0xff),
        CurveId::Distance => Color32::from_rgb(0x7f, 0xb0, 0xff),
        CurveId::Pitch => Color32::from_rgb(0xff, 0x8a, 0xb8),
        CurveId::Fm => Color32::from_rgb(0xd9, 0xe3, 0x6a),
        CurveId::Eq => Color32::from_rgb(0x62, 0xe3, 0xa4),
        _ => ACCENT,
    }
}

pub fn body() -> FontId {
    FontId::proportional(12.5)
}

pub fn small() -> FontId {
    FontId::proportional(11.0)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

const BOLD: &str = "Inter SemiBold";

pub fn panel(painter: &Painter, rect: Rect) {
    painter.rect(rect, 8, PANEL, Stroke::new(1.0, EDGE), StrokeKind::Inside);
}

/// Whether this call did the installing, in which case the fonts arrive with the next frame.
pub fn install(ctx: &Context) -> bool {
    let id = Id::unique("theme");
    if ctx.data(|data| data.get_temp::<()>(id)).is_some() {
        return false;
    }
    ctx.data_mut(|data| data.insert_temp(id, ()));
    ctx.set_fonts(fonts());
    ctx.set_theme(Theme::Dark);
    ctx.style_mut_of(Theme::Dark, restyle);
    ctx.options_mut(|options| {
        options.input_options.max_click_dist = 4.0;
        options.input_options.max_double_click_delay = 0.4;
        options.zoom_with_keyboard = false;
    });
    true
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let medium = include_bytes!("../../../assets/fonts/Inter-Medium.otf").as_slice();
    let semibold = include_bytes!("../../../assets/fonts/Inter-SemiBold.otf").as_slice();
    let mut fallbacks = fonts.families.remove(&FontFamily::Proportional).unwrap_or_default();
    for (name, bytes, family) in [
        ("Inter Medium", medium, FontFamily::Proportional),
        (BOLD, semibold, FontFamily::Name(BOLD.into())),
    ] {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
        fallbacks.insert(0, name.into());
        fonts.families.insert(family, fallbacks.clone());
    }
    fonts
}

fn restyle(style: &mut egui::Style) {
    for (kind, font) in [
        (TextStyle::Body, body()),
        (TextStyle::Button, body()),
        (TextStyle::Small, small()),
        (TextStyle::Heading, bold(15.0)),
    ] {
        style.text_styles.insert(kind, font);
    }
    style.animation_time = 0.0;
    style.interaction.selectable_labels = false;
    style.spacing.item_spacing = vec2(8.0, 1.0);
    style.spacing.button_padding = vec2(10.0, 3.0);
    style.spacing.interact_size.y = 22.0;
    style.spacing.menu_margin = Margin::same(6);
    style.spacing.scroll = egui::style::ScrollStyle::solid();

    let visuals = &mut style.visuals;
    (visuals.window_fill, visuals.panel_fill, visuals.extreme_bg_color) = (RAISED, GROUND, WELL);
    visuals.window_stroke = Stroke::new(1.0, STRONG_LINE);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.popup_shadow =
        Shadow { offset: [0, 6], blur: 22, spread: 0, color: Color32::from_black_alpha(130) };
    visuals.weak_text_color = Some(DIM_TEXT);
    visuals.selection.bg_fill = Color32::from_rgb(0x1b, 0x4b, 0x5a);
    visuals.selection.stroke = Stroke::new(1.0, TEXT);
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (state, fill) in [
        (&mut widgets.noninteractive, RAISED),
        (&mut widgets.inactive, HOVERED),
        (&mut widgets.hovered, STRONG_LINE),
        (&mut widgets.active, STRONG_LINE),
        (&mut widgets.open, HOVERED),
    ] {
        (state.bg_fill, state.weak_bg_fill, state.expansion) = (fill, fill, 0.0);
        state.fg_stroke = Stroke::new(1.2, TEXT);
        state.bg_stroke = Stroke::new(1.0, STRONG_LINE);
        state.corner_radius = CornerRadius::same(5);
    }
}
