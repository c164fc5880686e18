//! The window's size and zoom, as the user wants them and as the host has them.

use super::HostSize;
use super::preference::Preference;
use crate::editor::{DEFAULT_SIZE, MIN_SIZE, ZOOMS};

const LARGEST_SIDE: f32 = 8192.0;
/// For the title and the toolbar that a host puts above the editor, in logical pixels.
const HOST_FRAME_HEIGHT: f32 = 64.0;

#[derive(Clone, Copy)]
pub(super) struct Sizing {
    /// What is saved. A host may crop the window, and that is not the user's choice.
    pub chosen: Preference,
    /// The host's units in one logical pixel.
    pub scale: f64,
    /// As the host has it.
    pub size: HostSize,
}

impl Sizing {
    pub fn new(chosen: Preference, scale: f64) -> Self {
        let side = |side: u16, least: f32| f32::from(side).clamp(least, LARGEST_SIDE) as u16;
        let size = [side(chosen.size[0], MIN_SIZE.0), side(chosen.size[1], MIN_SIZE.1)];
        let mut sizing = Self { chosen: Preference { size, ..chosen }, scale, size: [0; 2] };
        sizing.size = sizing.in_host_units(size.map(f32::from));
        sizing
    }

    /// The host's units in one of the editor's points.
    pub fn magnification(&self) -> f64 {
        self.scale * f64::from(self.chosen.zoom)
    }

    fn in_host_units(&self, points: [f32; 2]) -> HostSize {
        points.map(|side| (f64::from(side) * self.magnification()).round() as u32)
    }

    /// The scale that would make it `width` wide. Windows counts a scale in 96ths.
    pub fn scale_at_width(&self, width: u32) -> f64 {
        let logical_width = f64::from(self.chosen.size[0]) * f64::from(self.chosen.zoom);
        (f64::from(width) / logical_width * 96.0).round().max(1.0) / 96.0
    }

    /// The least size at which everything shows.
    pub fn least_size(&self) -> HostSize {
        self.in_host_units(MIN_SIZE.into())
    }

    pub fn is_cropped(&self) -> bool {
        self.size.iter().zip(self.least_size()).any(|(side, least)| *side < least)
    }

    /// The same zoom and scale, at a size that the host has set.
    pub fn resized(self, size: HostSize) -> Self {
        let mut resized = Self { size, ..self };
        if size != self.size && !resized.is_cropped() {
            let points = |side: u32| (f64::from(side) / self.magnification()).round() as u16;
            resized.chosen.size = size.map(points);
        }
        resized
    }

    /// With a smaller size, and then a smaller zoom, until the zoom's list is on the `screen`.
    ///
    /// At 100 % it is never made smaller than the default size.
    pub fn fitted(self, screen: Option<HostSize>) -> Self {
        let Some(screen) = screen else { return self };
        let [width, height] = screen.map(|side| (f64::from(side) / self.scale) as f32);
        let room_at = |zoom: f32| [width / zoom, (height - HOST_FRAME_HEIGHT) / zoom];
        let fits = |zoom: &f32| {
            let [width, height] = room_at(*zoom);
            *zoom <= self.chosen.zoom && width >= MIN_SIZE.0 && height >= MIN_SIZE.1
        };
        let zoom = ZOOMS.into_iter().rfind(fits).unwrap_or(1.0);
        let mut room = room_at(zoom);
        if zoom == 1.0 {
            room = [room[0].max(DEFAULT_SIZE.0), room[1].max(DEFAULT_SIZE.1)];
        }
        let size = [0, 1].map(|axis| self.chosen.size[axis].min(room[axis] as u16));
        Self::new(Preference { size, zoom }, self.scale)
    }

    /// What is left of `wanted` when the host keeps this size. A zoom must not crop the editor.
    pub fn refused(self, wanted: Self) -> Self {
        let in_place = |zoom: f32| {
            Self::new(Preference { zoom, ..self.chosen }, wanted.scale).resized(self.size)
        };
        let zoomed = in_place(wanted.chosen.zoom);
        let crops = zoomed.is_cropped() && wanted.chosen.zoom > self.chosen.zoom;
        if crops { in_place(self.chosen.zoom) } else { zoomed }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sizing(size: [u16; 2], zoom: f32, scale: f64) -> Sizing {
        Sizing::new(Preference { size, zoom }, scale)
    }

    #[test]
    fn on_any_screen_a_zoomed_window_fits_whole() {
        for screen in [[1280, 720], [1366, 768], [1920, 1080], [2560, 1440], [3840, 2160]] {
            for (scale, zoom) in [1.0, 1.25, 2.0].into_iter().flat_map(|s| ZOOMS.map(|z| (s, z))) {
                let fitted = sizing([1900, 1000], zoom, scale).fitted(Some(screen));
                let on_screen = fitted.size[0] <= screen[0] && fitted.size[1] < screen[1];
                assert!(!fitted.is_cropped() && fitted.chosen.zoom <= zoom);
                assert!(on_screen || fitted.chosen.zoom == 1.0, "{screen:?} {scale} {zoom}");
            }
        }
    }

    #[test]
    fn the_size_gives_way_before_the_zoom() {
        let on_full_hd = |zoom| sizing([1200, 720], zoom, 1.0).fitted(Some([1920, 1080])).chosen;
        assert_eq!(on_full_hd(1.25), Preference { size: [1200, 720], zoom: 1.25 });
        assert_eq!(on_full_hd(1.5), Preference { size: [1200, 677], zoom: 1.5 });
        assert_eq!(on_full_hd(2.0), Preference { size: [1097, 580], zoom: 1.75 });
    }

    #[test]
    fn a_cropped_size_is_never_the_chosen_one() {
        let zoomed = sizing([1200, 720], 1.25, 1.0);
        assert_eq!(zoomed.resized([1200, 720]).chosen, zoomed.chosen);
        assert_eq!(zoomed.resized([1250, 750]).chosen.size, [1000, 600]);
    }

    #[test]
    fn a_host_that_keeps_its_size_gets_only_a_zoom_that_shows_everything() {
        let refused =
            |size, from, to| sizing(size, from, 1.0).refused(sizing(size, to, 1.0)).chosen;
        assert_eq!(refused([1200, 720], 1.0, 1.25), Preference { size: [1200, 720], zoom: 1.0 });
        assert_eq!(refused([1500, 900], 1.0, 1.25), Preference { size: [1200, 720], zoom: 1.25 });
        assert_eq!(refused([1200, 720], 1.25, 1.0), Preference { size: [1500, 900], zoom: 1.0 });
    }
}
