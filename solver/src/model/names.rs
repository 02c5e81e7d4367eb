//! The table of vertex names, in which a number has one spelling only.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::ids::VertexId;
use super::instance::Instance;

/// Whole numbers with at most this many digits are looked up by position, which spares most files all
/// hashing.
const DIRECT_DIGITS: usize = 6;

/// Finds vertices by name. All spellings of a number, such as `1`, `01` and `1.0`, share one entry.
#[derive(Clone, Debug, Default)]
pub(crate) struct NameIndex<V = VertexId> {
    small_numbers: Vec<Option<V>>,
    others: FxHashMap<Box<str>, V>,
}

impl<V: Copy> NameIndex<V> {
    /// The vertex with this name, or with the same value if the name is numeric.
    pub fn get(&self, name: &str) -> Option<V> {
        let key = plain_spelling(name);
        match small_number(&key) {
            Some(number) => self.small_numbers.get(number).copied().flatten(),
            None => self.others.get(&*key).copied(),
        }
    }

    /// Records a name that [`get`](Self::get) does not find.
    pub fn insert(&mut self, name: &str, vertex: V) {
        let key = plain_spelling(name);
        if let Some(number) = small_number(&key) {
            if self.small_numbers.len() <= number {
                self.small_numbers.resize(number + 1, None);
            }
            self.small_numbers[number] = Some(vertex);
        } else {
            self.others.insert(key.into(), vertex);
        }
    }
}

impl Instance {
    /// An index of the vertices that a supply edge or a demand names.
    pub(crate) fn name_index(&self) -> NameIndex {
        let mut named = vec![false; self.vertex_count()];
        let mut index = NameIndex::default();
        for end in self
            .supply()
            .iter()
            .chain(self.demands())
            .flat_map(|edge| edge.ends)
        {
            if !std::mem::replace(&mut named[end.index()], true) {
                index.insert(self.name(end), end);
            }
        }
        index
    }
}

fn small_number(key: &str) -> Option<usize> {
    let small = (1..=DIRECT_DIGITS).contains(&key.len()) && all_digits(key);
    small.then(|| {
        key.bytes()
            .fold(0, |number, digit| number * 10 + usize::from(digit - b'0'))
    })
}

/// Whether the text has no character but ASCII digits.
pub(crate) fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The shortest spelling of a numeric name, and any other name as it is.
pub(crate) fn plain_spelling(name: &str) -> Cow<'_, str> {
    let unsigned = name.strip_prefix(['+', '-']).unwrap_or(name);
    let point = unsigned.bytes().take_while(u8::is_ascii_digit).count();
    let (whole, rest) = unsigned.split_at(point);
    if whole.is_empty() || !(rest.is_empty() || rest.strip_prefix('.').is_some_and(all_digits)) {
        return name.into();
    }
    let start = whole[..point - 1]
        .bytes()
        .take_while(|&digit| digit == b'0')
        .count();
    let magnitude = &unsigned[start..point + rest.trim_end_matches(['0', '.']).len()];
    if name.starts_with('-') && magnitude != "0" {
        format!("-{magnitude}").into()
    } else {
        magnitude.into()
    }
}

#[cfg(test)]
mod tests {
    use super::plain_spelling;

    #[test]
    fn numbers_have_one_plain_spelling() {
        let numbers = [
            ("01", "1"),
            ("+1.", "1"),
            ("-0.00", "0"),
            ("-01.50", "-1.5"),
            ("100.0", "100"),
            ("00.5", "0.5"),
        ];
        for (name, plain) in numbers {
            assert_eq!(plain_spelling(name), plain);
        }
        for name in ["", "-", ".50", "01e0", "01.0.0", "+-1", "0x", "٠١"] {
            assert_eq!(plain_spelling(name), name);
        }
    }
}
