//! Putting rows in the order of a column.

use rayon::prelude::*;

use super::{Column, ColumnType};

impl Column {
    /// Rows without a value come last either way, and equal ones by their numbers.
    pub fn sort(&self, rows: &mut [u32], is_descending: bool) {
        let places = (self.value_type == ColumnType::Text).then(|| self.places_of_values());
        let key = |row: u32| match &places {
            Some(places) => self.value_of(row).map(|value| u64::from(places[value as usize]) + 1),
            None => self.number(row).map(ordered_bits),
        };
        let keyed = |&row: &u32| (key(row).map_or(u64::MAX, |key| if is_descending { !key } else { key }), row);
        let mut keyed: Vec<(u64, u32)> = rows.par_iter().map(keyed).collect();
        keyed.par_sort_unstable();
        rows.par_iter_mut().zip(keyed).for_each(|(own, (_, row))| *own = row);
    }

    /// By value, its place in the order of their texts.
    fn places_of_values(&self) -> Vec<u32> {
        let keyed = |value: u32| {
            let key = text_key(&self.shown_text(value));
            // Most comparisons end at the first bytes, and then fetch nothing from memory.
            let head = std::array::from_fn(|place| key.get(place).copied().unwrap_or(0));
            (u128::from_be_bytes(head), key, value)
        };
        let mut keyed: Vec<(u128, Vec<u8>, u32)> = (0..self.value_count() as u32).into_par_iter().map(keyed).collect();
        keyed.par_sort_unstable();
        let mut places = vec![0; keyed.len()];
        for (&(.., value), place) in keyed.iter().zip(0..) {
            places[value as usize] = place;
        }
        places
    }
}

/// They rise with a finite `number`, and are neither 0 nor all ones.
fn ordered_bits(number: f64) -> u64 {
    // This makes -0 and 0 the same.
    let bits = (number + 0.0).to_bits();
    if bits >> 63 == 1 { !bits } else { bits | 1 << 63 }
}

/// Bytes that sort as people expect: without regard to case, and with `v9` before `v10`.
fn text_key(text: &str) -> Vec<u8> {
    /// Texts that agree this far count as equal.
    const LONGEST: usize = 256;
    let lowered = text[..text.floor_char_boundary(LONGEST)].trim_start().to_lowercase();
    let mut key = Vec::with_capacity(lowered.len() + 4);
    for run in lowered.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            key.extend([b'0', digits.len().min(255) as u8]);
            key.extend(digits);
        } else {
            key.extend(run);
        }
    }
    key
}
