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
    Keys {
        format: String,
        instance: String,
        #[serde(default, deserialize_with = "present")] value: Option<Number>,
        #[serde(default, deserialize_with = "present")] upper_bound: Option<Number>,
        #[serde(default, deserialize_with = "present")] cycles: Option<Vec<Cycle>>,
        #[serde(default, deserialize_with = "present")] dual: Option<Dual>,
        #[serde(default, deserialize_with = "present")] laminar: Option<Laminar>,
        #[serde(default, deserialize_with = "present")] flow: Option<Flow>,
        #[serde(default, deserialize_with = "present")] multicut: Option<Multicut>,
        #[serde(default, deserialize_with = "present")] infeasible: Option<Dual>,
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
        #[serde(default, deserialize_with = "present")] vertex_lengths: Option<Vec<(String, Number)>>,
        #[serde(default, deserialize_with = "present")] bonuses: Option<Vec<[Number; 2]>>,
        #[serde(default, deserialize_with = "present")] trees: Option<Vec<Tree>>,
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
    Tree {
        demands: Vec<Number>,
        #[serde(default)] variables: Vec<Variable>,
        #[serde(default)] cuts: Vec<Vec<String>>,
        cases: Vec<Case>,
    }
    VariableKeys {
        #[serde(default, deserialize_with = "present")] edges: Option<Vec<Number>>,
        #[serde(default, deserialize_with = "present")] demands: Option<Vec<Number>>,
        #[serde(default, deserialize_with = "present")] darts: Option<Vec<Number>>,
    }
    Case {
        #[serde(default)] splits: Vec<[Number; 2]>,
        #[serde(default)] lengths: Vec<[Number; 2]>,
        #[serde(default)] vertex_lengths: Vec<(String, Number)>,
        #[serde(default)] bonuses: Vec<[Number; 2]>,
        #[serde(default)] weights: Vec<[Number; 2]>,
        #[serde(default)] prices: Vec<[Number; 3]>,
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

pub struct Certificate {
    pub instance: String,
    pub claim: Claim,
}

/// The two forms of a certificate.
pub enum Claim {
    Routing(Box<Routing>),
    Infeasible(Dual),
}

pub struct Routing {
    pub value: u64,
    pub upper_bound: u64,
    pub cycles: Vec<Cycle>,
    pub dual: Dual,
    pub laminar: Option<Laminar>,
    pub flow: Option<Flow>,
    pub multicut: Option<Multicut>,
}

#[derive(Deserialize)]
#[serde(try_from = "VariableKeys")]
pub enum Variable {
    Edges(Vec<Number>),
    Demands(Vec<Number>),
    Darts {
        demands: Vec<Number>,
        darts: Vec<Number>,
    },
}

impl TryFrom<VariableKeys> for Variable {
    type Error = &'static str;

    fn try_from(keys: VariableKeys) -> Parsed<Self, Self::Error> {
        match (keys.edges, keys.demands, keys.darts) {
            (Some(edges), None, None) => Ok(Self::Edges(edges)),
            (None, Some(demands), None) => Ok(Self::Demands(demands)),
            (None, Some(demands), Some(darts)) => Ok(Self::Darts { demands, darts }),
            _ => Err("a variable has `edges`, or `demands`, or `demands` and `darts`"),
        }
    }
}

/// `[syntax]`
pub fn read(bytes: &[u8], limits: Limits) -> Result<Certificate> {
    let text = decode(bytes, limits)?;
    let commas = text.bytes().filter(|&byte| byte == b',').count();
    limits.allow(commas, CERTIFICATE_COMMAS, "commas")?;
    let mut keys: Keys = serde_json::from_str(&text).map_err(malformed)?;
    match keys.format.as_str() {
        "edp-certificate/1" => check_version_1(&keys)?,
        "edp-certificate/2" => {}
        other => refuse!(
            Syntax,
            "the format is {}, not edp-certificate/1 or /2",
            quote(other)
        ),
    }
    for dual in keys.dual.iter().chain(&keys.infeasible) {
        if dual
            .groups
            .iter()
            .any(|group| !group.dual.groups.is_empty())
        {
            refuse!(Syntax, "the dual of a group has groups of its own");
        }
    }
    let instance = std::mem::take(&mut keys.instance);
    let claim = claim(keys)?;
    Ok(Certificate { instance, claim })
}

fn check_version_1(keys: &Keys) -> Result {
    let mut has_new_key = keys.infeasible.is_some();
    if let Some(outer) = &keys.dual {
        for dual in outer.groups.iter().map(|group| &group.dual).chain([outer]) {
            has_new_key |=
                dual.vertex_lengths.is_some() || dual.bonuses.is_some() || dual.trees.is_some();
        }
    }
    if has_new_key {
        refuse!(
            Syntax,
            "`infeasible`, `vertex_lengths`, `bonuses` and `trees` need edp-certificate/2"
        );
    }
    Ok(())
}

fn claim(keys: Keys) -> Result<Claim> {
    let Some(dual) = keys.infeasible else {
        return Ok(Claim::Routing(Box::new(Routing {
            value: required(keys.value, "value")?.0,
            upper_bound: required(keys.upper_bound, "upper_bound")?.0,
            cycles: required(keys.cycles, "cycles")?,
            dual: required(keys.dual, "dual")?,
            laminar: keys.laminar,
            flow: keys.flow,
            multicut: keys.multicut,
        })));
    };
    let others = [
        keys.value.is_some(),
        keys.upper_bound.is_some(),
        keys.cycles.is_some(),
        keys.dual.is_some(),
        keys.laminar.is_some(),
        keys.flow.is_some(),
        keys.multicut.is_some(),
    ];
    if others.contains(&true) {
        refuse!(
            Syntax,
            "only `format` and `instance` may stand beside `infeasible`"
        );
    }
    Ok(Claim::Infeasible(dual))
}

fn required<T>(value: Option<T>, key: &str) -> Result<T> {
    match value {
        Some(value) => Ok(value),
        None => refuse!(Syntax, "missing field `{key}`"),
    }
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
