//! The attributes and arrays of a SOFA file, which is HDF5.

use super::MAX_SOFA_BYTES;
use crate::Error;
use hdf5_reader::error::Error as Hdf5Error;
use hdf5_reader::group::Group;
use hdf5_reader::{Attribute, Dataset, Datatype, H5Type, Hdf5File, OpenOptions};

pub(super) struct Container(Group);

/// One of the file's arrays of numbers. It is never empty.
pub(super) struct Variable {
    pub name: &'static str,
    pub shape: Vec<usize>,
    pub values: Vec<f32>,
    /// Its `Type` and `Units` attributes, in lower case.
    pub kind: Option<String>,
    pub units: String,
}

impl Container {
    pub fn open(bytes: &[u8]) -> Result<Self, Error> {
        let options = OpenOptions::default()
            .with_chunk_cache_bytes(0)
            .with_max_chunk_bytes(MAX_SOFA_BYTES as usize)
            .with_max_read_bytes(MAX_SOFA_BYTES as usize);
        // The signature comes first, or after a user's block of 512 bytes or a doubling of that.
        let mut starts = std::iter::once(0).chain((9..28).map(|power| 1 << power));
        if !starts.any(|start| bytes.get(start..start + 4) == Some(b"\x89HDF")) {
            return Err(Error::new("this is not a SOFA file"));
        }
        let file = Hdf5File::from_bytes_with_options(bytes, options).map_err(explain)?;
        file.root_group().map(Self).map_err(explain)
    }

    pub fn attribute(&self, name: &str) -> Result<Option<String>, Error> {
        text(self.0.attribute(name)).map_err(|error| error.at(name))
    }

    pub fn required(&self, name: &'static str) -> Result<Variable, Error> {
        self.optional(name)?.ok_or_else(|| Error::new("it is missing or empty").at(name))
    }

    pub fn optional(&self, name: &'static str) -> Result<Option<Variable>, Error> {
        let read = || {
            let dataset = match self.0.dataset(name) {
                Err(Hdf5Error::DatasetNotFound(_)) => return Ok(None),
                other => other.map_err(explain)?,
            };
            let lower_case =
                |name| Ok(text(dataset.attribute(name))?.map(|own| own.to_lowercase()));
            let variable = Variable {
                name,
                shape: dataset.shape().iter().map(|size| *size as usize).collect(),
                values: numbers(&dataset)?,
                kind: lower_case("Type")?,
                units: lower_case("Units")?.unwrap_or_default(),
            };
            Ok(Some(variable).filter(|variable| !variable.values.is_empty()))
        };
        read().map_err(|error: Error| error.at(name))
    }
}

/// An attribute's text, of fixed or variable length. None if it is missing or empty.
fn text(attribute: Result<Attribute, Hdf5Error>) -> Result<Option<String>, Error> {
    let attribute = match attribute {
        Err(Hdf5Error::AttributeNotFound(_)) => return Ok(None),
        other => other.map_err(explain)?,
    };
    let text = match &attribute.decoded_strings {
        Some(strings) => strings.join(", "),
        None => String::from_utf8_lossy(&attribute.raw_data).into(),
    };
    Ok(Some(text.trim_matches(['\0', ' ']).to_owned()).filter(|text| !text.is_empty()))
}

fn numbers(dataset: &Dataset) -> Result<Vec<f32>, Error> {
    fn read<T: H5Type + Copy>(dataset: &Dataset, cast: fn(T) -> f32) -> Result<Vec<f32>, Error> {
        Ok(dataset.read_array().map_err(explain)?.iter().copied().map(cast).collect())
    }
    match *dataset.dtype() {
        Datatype::FloatingPoint { size: 4, .. } => read(dataset, |value: f32| value),
        Datatype::FloatingPoint { size: 8, .. } => read(dataset, |value: f64| value as f32),
        Datatype::FixedPoint { size: 2, signed: true, .. } => read::<i16>(dataset, f32::from),
        Datatype::FixedPoint { size: 2, signed: false, .. } => read::<u16>(dataset, f32::from),
        Datatype::FixedPoint { size: 4, signed: true, .. } => read(dataset, |n: i32| n as f32),
        Datatype::FixedPoint { size: 4, signed: false, .. } => read(dataset, |n: u32| n as f32),
        Datatype::FixedPoint { size: 8, signed: true, .. } => read(dataset, |n: i64| n as f32),
        Datatype::FixedPoint { size: 8, signed: false, .. } => read(dataset, |n: u64| n as f32),
        _ => Err(Error::new("it holds neither 32 or 64-bit floats nor 16 to 64-bit integers")),
    }
}

fn explain(error: Hdf5Error) -> Error {
    Error::new(match error {
        Hdf5Error::Context { source, .. } => return explain(*source),
        Hdf5Error::UnexpectedEof { .. } | Hdf5Error::OffsetOutOfBounds(_) => {
            "the file is cut off or damaged".into()
        }
        Hdf5Error::ResourceLimit(_) => {
            format!("unpacked, it is larger than {} MiB, which is the limit", MAX_SOFA_BYTES >> 20)
        }
        Hdf5Error::UnsupportedFilter(filter) => format!(
            "Gyre cannot unpack its compression, {}; save it with gzip or with none",
            crate::error::quoted(&filter)
        ),
        Hdf5Error::UnsupportedEncoding(form) => format!("Gyre cannot read this HDF5: {form}"),
        error => format!("the file is damaged: {}", error.to_string().escape_debug()),
    })
}
