//! The grammar of docs/certificate-format.md, as types.

use serde::{Deserialize, Deserializer, de::Error};

use crate::{Limits, MAX_NUMBER, Refusal, Rule, quote, read::text::decode, refuse};

/// Declares structs that allow no other keys. Serde would fill one from a list, but for its first field.
macro_rules! objects {
    ($($name:ident { $($(#[$option:meta])* $key:ident: $kind:ty),* })*) => {
        $(#[derive(Deserialize)] #[serde(deny_unknown_fields)]
        pub struct $name { #[serde(default, rename = "", deserialize_with = "never")] _object: (),
                           $($(#[$option])* pub $key: $kind,)* })*
    };
}

objects! {
    Certificate { format: String, instance: String, value: Number, upper_bound: Number, cycles: Vec<Cycle>,
                  dual: Dual, #[serde(default, deserialize_with = "present")] laminar: Option<Laminar>,
                  #[serde(default, deserialize_with = "present")] flow: Option<Flow>,
                  #[serde(default, deserialize_with = "present")] multicut: Option<Multicut> }
    Cycle       { demand: Number, edges: Vec<Number>, amount: Number<1> }
    Dual        { scale: Number<1>, lengths: Vec<[Number; 2]>,
                  #[serde(default)] odd_cuts: Vec<OddCut>, #[serde(default)] groups: Vec<Group> }
    OddCut      { vertices: Vec<String>, weight: Number }
    Group       { demands: Vec<Number>, limit: Number, weight: Number, dual: Dual }
    Laminar     { rotation: Vec<Vec<Number>>, join: Vec<[Number; 2]>, sets: Vec<[Number; 3]>,
                  faces: Vec<Number> }
    Flow        { scale: Number<1>, cycles: Vec<Cycle> }
    Multicut    { edges: Vec<Number>, demands: Vec<Number> }
}

pub fn read(bytes: &[u8], limits: Limits) -> crate::Result<Certificate> {
    let text = decode(bytes, limits)?;
    limits.allow(
        text.bytes().filter(|&byte| byte == b',').count(),
        64_000_000,
        "commas",
    )?;
    let certificate: Certificate = serde_json::from_str(&text).map_err(|error| {
        Refusal::new(
            Rule::Syntax,
            Some(error.line()),
            &error.to_string().replace("``, ", ""),
        )
    })?;
    if certificate.format != "edp-certificate/1" {
        refuse!(
            Syntax,
            "the format is {}, not \"edp-certificate/1\"",
            quote(&certificate.format)
        );
    } else if certificate
        .dual
        .groups
        .iter()
        .any(|group| !group.dual.groups.is_empty())
    {
        refuse!(Syntax, "the dual of a group has groups of its own");
    }
    Ok(certificate)
}

/// An integer from `LEAST` to 2^53.
#[derive(Clone, Copy)]
pub struct Number<const LEAST: u64 = 0>(pub u64);

impl Number {
    /// The number as an index, if it is below `length`.
    pub fn below(self, length: usize) -> Option<usize> {
        self.0.try_into().ok().filter(|&index| index < length)
    }
}

impl<'de, const LEAST: u64> Deserialize<'de> for Number<LEAST> {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        match u64::deserialize(json)? {
            number if (LEAST..=MAX_NUMBER).contains(&number) => Ok(Self(number)),
            number => Err(Error::custom(format!(
                "{number} is not from {LEAST} to 2^53"
            ))),
        }
    }
}

fn never<'de, D: Deserializer<'de>>(_: D) -> Result<(), D::Error> {
    Err(Error::custom(
        "expected an object with the keys that the format names",
    ))
}

/// An optional section that is there. On its own, serde would take `null` for an absent one.
fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(json: D) -> Result<Option<T>, D::Error> {
    T::deserialize(json).map(Some)
}
