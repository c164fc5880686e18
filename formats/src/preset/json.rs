//! JSON with errors that say where, and a layout that people can edit.

use crate::error::quoted;
use crate::{Error, limits, names};
use serde_json::{Map, Value};
use std::fmt::Write;

/// Twice what the fullest preset holds. A parsed value takes far more memory than its text.
const MOST_VALUES: usize = 600_000;

pub(crate) fn parse(text: &str) -> Result<Value, Error> {
    limits::check_bytes(text.len() as u64, limits::MAX_PRESET_BYTES)?;
    let values = text.bytes().filter(|byte| b",[{".contains(byte)).count();
    limits::check(values, MOST_VALUES, "values")?;
    serde_json::from_str(text.trim_start_matches('\u{FEFF}'))
        .map_err(|error| Error::new(format!("it is not valid JSON: {error}")))
}

/// An object with no key but the known ones.
pub(crate) struct Fields<'a>(&'a Map<String, Value>);

impl<'a> Fields<'a> {
    pub fn of(value: &'a Value, keys: &[&str]) -> Result<Self, Error> {
        let map = object(value)?;
        match map.keys().find(|key| !keys.contains(&key.as_str())) {
            None => Ok(Self(map)),
            Some(key) => {
                let hint = names::hint(key, keys.iter().copied());
                Err(Error::new(format!("{} is not one of {}{hint}", quoted(key), keys.join(", "))))
            }
        }
    }

    /// Another program's object, whose other keys are its own affair.
    pub fn lenient(value: &'a Value) -> Result<Self, Error> {
        object(value).map(Self)
    }

    /// Reads a field, unless it is missing or null.
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&'a Value) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let value = self.0.get(key).filter(|value| !value.is_null());
        value.map(read).transpose().map_err(|error| error.at(key))
    }

    pub fn required<T>(
        &self,
        key: &str,
        read: impl FnOnce(&'a Value) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.optional(key, read)?.ok_or_else(|| Error::new(format!("\"{key}\" is missing")))
    }
}

pub(super) fn expected(what: &str, found: &Value) -> Error {
    let found = found.as_str().map_or_else(|| found.to_string(), str::to_owned);
    Error::new(format!("expected {what}, found {}", quoted(&found)))
}

pub(crate) fn object(value: &Value) -> Result<&Map<String, Value>, Error> {
    value.as_object().ok_or_else(|| expected("an object in { }", value))
}

pub(crate) fn text(value: &Value) -> Result<&str, Error> {
    value.as_str().ok_or_else(|| expected("text", value))
}

pub(crate) fn number(value: &Value) -> Result<f64, Error> {
    value.as_f64().ok_or_else(|| expected("a number with no quotes", value))
}

pub(super) fn integer(value: &Value) -> Result<i32, Error> {
    let integer = value.as_f64().filter(|number| f64::from(*number as i32) == *number);
    integer.map(|number| number as i32).ok_or_else(|| expected("a whole number", value))
}

pub(crate) fn boolean(value: &Value) -> Result<bool, Error> {
    value.as_bool().ok_or_else(|| expected("true or false", value))
}

/// Reads a list of at most `limit` things, each called an `item`.
pub(crate) fn list<T>(
    value: &Value,
    item: &str,
    limit: usize,
    read: impl Fn(&Value) -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    let items = value.as_array().ok_or_else(|| expected("a list in [ ]", value))?;
    limits::check(items.len(), limit, &format!("{item}s"))?;
    let read = |(value, place)| read(value).map_err(|error| error.at(format!("{item} {place}")));
    items.iter().zip(1..).map(read).collect()
}

/// A number that is written with no fraction if it has none.
pub(super) fn tidy(number: f64) -> Value {
    let whole = number as i32;
    if f64::from(whole).to_bits() == number.to_bits() { whole.into() } else { number.into() }
}

/// Indented, with each point or node on one line.
pub(crate) fn to_text(document: &Value) -> String {
    let mut text = String::new();
    lay_out(document, 0, &mut text);
    text + "\n"
}

fn lay_out(value: &Value, indent: usize, text: &mut String) {
    let (brackets, entries): (_, Vec<_>) = match value {
        Value::Object(map) if !map.is_empty() => {
            (['{', '}'], map.iter().map(|(key, value)| (Some(key), value)).collect())
        }
        Value::Array(items) if items.iter().any(|item| item.is_array() || item.is_object()) => {
            (['[', ']'], items.iter().map(|item| (None, item)).collect())
        }
        Value::Array(items) => {
            let items: Vec<String> = items.iter().map(Value::to_string).collect();
            return text.push_str(&format!("[{}]", items.join(", ")));
        }
        _ => return text.push_str(&value.to_string()),
    };
    for (index, (key, value)) in entries.into_iter().enumerate() {
        let opening = if index == 0 { brackets[0] } else { ',' };
        let key = key.map(|key| format!("{}: ", Value::from(key.as_str()))).unwrap_or_default();
        _ = write!(text, "{opening}\n{:indent$}  {key}", "");
        lay_out(value, indent + 2, text);
    }
    _ = write!(text, "\n{:indent$}{}", "", brackets[1]);
}
