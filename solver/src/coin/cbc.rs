//! Small packing MIPs on CBC.

use std::ffi::{CString, c_int};
use std::time::Duration;

use coin_cbc::raw::{Model, Sense};

use crate::model::lists::Lists;

/// Maximise Σx subject to A x ≤ `limits`, over whole x ≥ 0.
#[derive(Default)]
pub(crate) struct PackingMip {
    pub limits: Vec<u64>,
    /// The `(row, coefficient)` entries of each column, in increasing order of rows.
    pub columns: Lists<usize, (usize, u64)>,
}

impl PackingMip {
    /// A solution of value more than `to_beat`, if CBC finds one within the `nodes` and the `time`.
    ///
    /// CBC overruns time limits, so callers keep the model small. It hands back a fractional point when it has
    /// no whole one, so its answer is checked.
    pub fn improve(&self, to_beat: u64, nodes: usize, time: Option<Duration>) -> Option<Vec<u64>> {
        if self.limits.is_empty() || self.columns.len() == 0 {
            return None;
        }
        let mut starts: Vec<c_int> = vec![0];
        for column in self.columns.iter() {
            starts.push(starts[starts.len() - 1] + c_int::try_from(column.len()).ok()?);
        }
        let (rows, values): (Vec<c_int>, Vec<f64>) = self
            .columns
            .items()
            .iter()
            .map(|&(row, value)| (row as c_int, value as f64))
            .unzip();
        let limits: Vec<f64> = self.limits.iter().map(|&limit| limit as f64).collect();
        let costs = vec![-1.0; self.columns.len()];
        let mut model = Model::new();
        model.load_problem(
            costs.len(),
            limits.len(),
            &starts,
            &rows,
            &values,
            None,
            None,
            Some(&costs),
            None,
            Some(&limits),
        );
        model.set_obj_sense(Sense::Minimize);
        (0..costs.len()).for_each(|column| model.set_integer(column));
        model.set_log_level(0);
        let (cutoff, nodes) = (format!("-{to_beat}.5"), nodes.to_string());
        let seconds = time.map_or(1e8, |time| time.as_secs_f64()).to_string();
        let settings = [
            ("log", "0"),
            ("slog", "0"),
            ("cutoff", &cutoff),
            ("maxNodes", &nodes),
            ("timeMode", "elapsed"),
            ("seconds", &seconds),
            ("preprocess", "off"),
            ("cuts", "off"),
            ("heuristics", "off"),
            ("strongBranching", "0"),
            ("trustPseudoCosts", "0"),
        ];
        for (name, value) in settings {
            model.set_parameter(&CString::new(name).ok()?, &CString::new(value).ok()?);
        }
        model.solve();
        self.checked(model.col_solution(), to_beat)
    }

    fn checked(&self, point: &[f64], to_beat: u64) -> Option<Vec<u64>> {
        let amounts: Vec<u64> = point.iter().map(|value| value.round() as u64).collect();
        let mut room = self.limits.clone();
        for (column, &amount) in self.columns.iter().zip(&amounts) {
            for &(row, coefficient) in column {
                room[row] = room[row].checked_sub(amount.checked_mul(coefficient)?)?;
            }
        }
        let value = amounts
            .iter()
            .try_fold(0u64, |sum, &amount| sum.checked_add(amount))?;
        (amounts.len() == self.columns.len() && value > to_beat).then_some(amounts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pentagon() -> PackingMip {
        let mut mip = PackingMip {
            limits: vec![1; 5],
            ..PackingMip::default()
        };
        for [a, b] in [[0, 1], [1, 2], [2, 3], [3, 4], [0, 4]] {
            mip.columns.push([(a, 1), (b, 1)]);
        }
        mip
    }

    #[test]
    fn matches_two_edges_of_a_pentagon_and_no_more() {
        assert_eq!(
            pentagon()
                .improve(1, 100, None)
                .map(|amounts| amounts.iter().sum()),
            Some(2u64)
        );
        assert_eq!(pentagon().improve(2, 100, None), None);
    }

    #[test]
    fn refuses_nonsense_from_the_library() {
        let points = [
            [0.5; 5],
            [f64::NAN; 5],
            [f64::INFINITY; 5],
            [-1.0; 5],
            [1.0, 1.0, 0.0, 0.0, 0.0],
        ];
        assert!(
            points
                .iter()
                .all(|point| pentagon().checked(point, 0).is_none())
        );
        assert_eq!(pentagon().checked(&[1.0], 0), None);
    }
}
