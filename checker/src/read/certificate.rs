//! The grammar of docs/certificate-format.md, as types.

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use crate::fault::{Refusal, Result, Rule, quote, refuse};
use crate::limits::{CERTIFICATE_COMMAS, Limits};
use crate::numeral::MAX_NUMBER;
use crate::text::decode;

/// Declares structs that are read from JSON objects with no other keys. Serde would also fill a
/// struct from a list; the hidden first field, which no value can fill, rules that out.
macro_rules! objects {
    ($($name:ident { $($(#[$option:meta])* $key:ident: $kind:ty,)* })*) => {
        $(
            #[derive(Deserialize)]
            #[serde(deny_unknown_fields)]
            pub struct $name {
                #[serde(default, rename = "", deserialize_with = "never")]
                _object: (),
                $($(#[$option])* pub $key: $kind,)*
            }
        )*
    };
}

objects! {
    Certificate {
        format: String,
        instance: String,
        value: Number,
        upper_bound: Number,
        cycles: Vec<Cycle>,
        dual: Dual,
        #[serde(default, deserialize_with = "present")] laminar: Option<Laminar>,
        #[serde(default, deserialize_with = "present")] flow: Option<Flow>,
        #[serde(default, deserialize_with = "present")] multicut: Option<Multicut>,
    }
    Cycle {
        demand: Number,
        edges: Vec<Number>,
        amount: Number<1>,
    }
    Dual {
        scale: Number<1>,
        lengths: Vec<[Number; 2]>,
        #[serde(default)] odd_cuts: Vec<OddCut>,
        #[serde(default)] groups: Vec<Group>,
    }
    OddCut {
        vertices: Vec<String>,
        weight: Number,
    }
    Group {
        demands: Vec<Number>,
        limit: Number,
        weight: Number,
        dual: Dual,
    }
    Laminar {
        rotation: Vec<Vec<Number>>,
        join: Vec<[Number; 2]>,
        sets: Vec<[Number; 3]>,
        faces: Vec<Number>,
    }
    Flow {
        scale: Number<1>,
        cycles: Vec<Cycle>,
    }
    Multicut {
        edges: Vec<Number>,
        demands: Vec<Number>,
    }
}

/// `[syntax]`
pub fn read(bytes: &[u8], limits: Limits) -> Result<Certificate> {
    let text = decode(bytes, limits)?;
    let commas = text.bytes().filter(|&byte| byte == b',').count();
    limits.allow(commas, CERTIFICATE_COMMAS, "commas")?;
    let certificate: Certificate = serde_json::from_str(&text).map_err(malformed)?;
    if certificate.format != "edp-certificate/1" {
        refuse!(
            Syntax,
            "the format is {}, not \"edp-certificate/1\"",
            quote(&certificate.format)
        );
    }
    for group in &certificate.dual.groups {
        if !group.dual.groups.is_empty() {
            refuse!(Syntax, "the dual of a group has groups of its own");
        }
    }
    Ok(certificate)
}

fn malformed(error: serde_json::Error) -> Refusal {
    // Serde's list of the keys that it expected starts with the hidden one.
    let message = error.to_string().replace("``, ", "");
    Refusal::new(Rule::Syntax, Some(error.line()), &message)
}

type Parsed<T, Failure> = std::result::Result<T, Failure>;

/// An integer from `LEAST` to 2^53.
#[derive(Clone, Copy)]
pub struct Number<const LEAST: u64 = 0>(pub u64);

impl<'de, const LEAST: u64> Deserialize<'de> for Number<LEAST> {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Parsed<Self, D::Error> {
        let number = u64::deserialize(json)?;
        if number < LEAST || number > MAX_NUMBER {
            return Err(Error::custom(format!(
                "{number} is not from {LEAST} to 2^53"
            )));
        }
        Ok(Self(number))
    }
}

fn never<'de, D: Deserializer<'de>>(_: D) -> Parsed<(), D::Error> {
    Err(Error::custom(
        "expected an object with the keys that the format names",
    ))
}

/// An optional key that is there. On its own, serde would take `null` for an absent one.
fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(json: D) -> Parsed<Option<T>, D::Error> {
    T::deserialize(json).map(Some)
}
