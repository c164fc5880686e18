//! What head trackers send. Quaternions are `[w, x, y, z]`, with x to the front, y left and z up.

use super::Message;
use crate::Error;
use glam::{DQuat, EulerRot};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Form {
    /// The head: yaw to the left, pitch up, roll to the right.
    #[default]
    Adm,
    /// The same, but a positive pitch looks down.
    Sparta,
    /// The scene, by SPARTA's angles.
    SceneAngles,
    SceneQuaternion,
}

/// Each with the first of its form's numbers that it holds, and how many.
const ADDRESSES: [(&[&str], Form, usize, usize); 14] = [
    (&["adm", "lis", "ypr"], Form::Adm, 0, 3),
    (&["ypr"], Form::Sparta, 0, 3),
    (&["yaw"], Form::Sparta, 0, 1),
    (&["pitch"], Form::Sparta, 1, 1),
    (&["roll"], Form::Sparta, 2, 1),
    (&["scenerotator", "ypr"], Form::SceneAngles, 0, 3),
    (&["scenerotator", "yaw"], Form::SceneAngles, 0, 1),
    (&["scenerotator", "pitch"], Form::SceneAngles, 1, 1),
    (&["scenerotator", "roll"], Form::SceneAngles, 2, 1),
    (&["scenerotator", "quaternions"], Form::SceneQuaternion, 0, 4),
    (&["scenerotator", "qw"], Form::SceneQuaternion, 0, 1),
    (&["scenerotator", "qx"], Form::SceneQuaternion, 1, 1),
    (&["scenerotator", "qy"], Form::SceneQuaternion, 2, 1),
    (&["scenerotator", "qz"], Form::SceneQuaternion, 3, 1),
];

#[derive(Clone, Copy, Debug, Default)]
struct Reading {
    form: Form,
    numbers: [f64; 4],
}

impl Reading {
    /// None for a quaternion of no length.
    fn head(self, flips: [bool; 3]) -> Option<DQuat> {
        let [yaw, pitch, roll] = flips.map(|flipped| if flipped { -1.0 } else { 1.0 });
        let [a, b, c, d] = self.numbers;
        let turned = |down: f64| {
            let angles = [a * yaw, b * pitch * down, c * roll];
            let [z, y, x] = angles.map(|degrees| (degrees % 360.0).to_radians());
            DQuat::from_euler(EulerRot::ZYX, z, y, x)
        };
        Some(match self.form {
            Form::Adm => turned(-1.0),
            Form::Sparta => turned(1.0),
            Form::SceneAngles => turned(1.0).inverse(),
            Form::SceneQuaternion => {
                let scene = glam::dvec4(b * roll, c * pitch, d * yaw, a).try_normalize()?;
                DQuat::from_vec4(scene).inverse()
            }
        })
    }
}

/// The listener's head, from a tracker's messages.
#[derive(Clone, Debug, Default)]
pub struct Tracker {
    /// Whether the tracker's yaw, pitch and roll each have the wrong sign.
    pub flips: [bool; 3],
    /// It may be no rotation, while its numbers come one by one.
    partial: Reading,
    latest: Reading,
    centre: Reading,
}

impl Tracker {
    /// None if `message` is not a tracker's.
    pub fn take(&mut self, message: &Message) -> Option<Result<(), Error>> {
        if message.is_for(&["gyre", "recentre"]) {
            self.recentre();
            return Some(Ok(()));
        }
        let &(_, form, first, count) = ADDRESSES.iter().find(|known| message.is_for(known.0))?;
        Some(message.numbers(count).and_then(|numbers| {
            if self.partial.form != form {
                self.partial = Reading { form, numbers: [0.0; 4] };
            }
            self.partial.numbers[first..][..count].copy_from_slice(&numbers);
            self.partial.head(self.flips).ok_or_else(|| Error::new("it is no rotation"))?;
            self.latest = self.partial;
            Ok(())
        }))
    }

    /// The reply, if `message` asks where the head points.
    pub fn answer(&self, message: &Message) -> Option<Message> {
        (message.is_query() && message.is_for(ADDRESSES[0].0)).then(|| {
            let angles = self.degrees().map(|angle| rosc::OscType::Float(angle as f32));
            Message::new("/adm/lis/ypr".into(), angles.into())
        })
    }

    /// Makes the way that the head points now the front.
    pub fn recentre(&mut self) {
        self.centre = self.latest;
    }

    /// The rotation from facing the front to where the head points.
    pub fn head(&self) -> [f64; 4] {
        let [x, y, z, w] = self.rotation().to_array();
        [w, x, y, z]
    }

    /// [`Self::head`] as yaw to the left, pitch up and roll to the right.
    pub fn degrees(&self) -> [f64; 3] {
        let (yaw, down, roll) = self.rotation().to_euler(EulerRot::ZYX);
        [yaw, -down, roll].map(|radians| radians.to_degrees() + 0.0)
    }

    /// A reading is `north · head · mounting`: the tracker has its own north, and sits crooked on
    /// the headphones. The centre gives both, so that a turn about the vertical stays level.
    fn rotation(&self) -> DQuat {
        let [reading, centre] =
            [self.latest, self.centre].map(|own| own.head(self.flips).unwrap_or_default());
        let north = DQuat::from_rotation_z(centre.to_euler(EulerRot::ZYX).0);
        north.inverse() * reading * centre.inverse() * north
    }
}
