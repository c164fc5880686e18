//! A scratch folder to run the command in.

use crate::wav::Wav;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;

pub struct Studio(TempDir);

pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Studio {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `in.wav`, at 48 kHz.
    pub fn with_input(channels: &[Vec<f32>]) -> Self {
        let studio = Self::new();
        studio.write("in.wav", crate::wav::float(channels));
        studio
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    /// The arguments are split at spaces. The user's own presets stay out of it.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gyre"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.envs(["HOME", "APPDATA"].map(|name| (name, self.0.path())));
        command.env_remove("XDG_DATA_HOME");
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// The output, and the warnings.
    #[track_caller]
    pub fn render_warned(&self, input: &str, options: &str) -> (Wav, String) {
        let run = self.run(&format!("render {input} out.wav {options}"));
        assert_eq!(run.status, Some(0), "{input} {options}: {}", run.stderr);
        (Wav::parse(&self.read("out.wav")), run.stderr)
    }

    /// The output of a render that has nothing to warn of.
    #[track_caller]
    pub fn render(&self, input: &str, options: &str) -> Wav {
        let (wav, warnings) = self.render_warned(input, options);
        assert_eq!(warnings, "", "{input} {options}");
        wav
    }
}
