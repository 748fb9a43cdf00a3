//! Lists in JSON: the steps of a trace, and arrays of names.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::plain::Parse;
use crate::error::{Result, invalid};
use crate::file::quoted;
use crate::number;

/// The part of a line of `trace --format jsonl` that names the switch.
#[derive(Deserialize)]
pub struct JsonStep<'a> {
    #[serde(borrow)]
    step: Option<&'a RawValue>,
    #[serde(borrow)]
    switch: &'a RawValue,
}

/// Whether `text` begins with a JSON object. `{e_2^1}` is LaTeX.
pub fn begins_object(text: &str) -> bool {
    text.strip_prefix('{').is_some_and(|it| it.trim_start().starts_with('"'))
}

/// Where `part` lies in `text`, from which it was read.
fn offset(text: &str, part: &RawValue) -> usize {
    part.get().as_ptr().addr() - text.as_ptr().addr()
}

impl<'a> JsonStep<'a> {
    /// The step that `text` begins with, and its length.
    pub fn first_of(text: &'a str) -> serde_json::Result<(Self, usize)> {
        let mut values = serde_json::Deserializer::from_str(text).into_iter();
        let step = values.next().unwrap_or_else(|| serde_json::from_str(""))?;
        Ok((step, values.byte_offset()))
    }

    /// The line breaks before its switch in `text`, from which it was read.
    pub fn lines_before(&self, text: &str) -> u64 {
        text[..offset(text, self.switch)].matches('\n').count() as u64
    }

    /// Its switch, which must be number `due`.
    pub fn item<T>(&self, due: u64, parse: Parse<T>) -> Result<T> {
        let step = self.step.map(|step| step.get().trim_matches('"'));
        if let Some(step) = step.filter(|step| number::integer(step) != Ok(due.into())) {
            let step = quoted(step);
            return Err(invalid!(
                "this is step {step}, but step {due} is due: a trace must list every step from 1"
            ));
        }
        let name: String = serde_json::from_str(self.switch.get())
            .map_err(|_| invalid!("the switch is not a string"))?;
        parse(&name)
    }
}

/// The items of `text` with their lines, if it is one JSON array of their names.
pub fn names<T>(text: &str, parse: Parse<T>) -> Option<Vec<(T, u64)>> {
    text.trim_start().strip_prefix('[').filter(|it| it.trim_start().starts_with('"'))?;
    let (mut line, mut counted) = (1, 0);
    let item = |name: &RawValue| {
        let from = std::mem::replace(&mut counted, offset(text, name));
        line += text[from..counted].matches('\n').count() as u64;
        Some((parse(&serde_json::from_str::<String>(name.get()).ok()?).ok()?, line))
    };
    serde_json::from_str::<Vec<&RawValue>>(text).ok()?.into_iter().map(item).collect()
}
