//! Whole numbers as rows of digits, which gzip packs far better than it does their text.

use serde::{Deserialize, Serialize};

const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const BITS: u32 = 6;

/// Each row has one digit, to base 64, of how far every number lies above the least. The last digits come first.
#[derive(Debug, Serialize, Deserialize)]
pub struct Digits {
    least: u64,
    rows: Vec<String>,
}

impl Digits {
    pub fn new(numbers: &[u64]) -> Self {
        let least = numbers.iter().copied().min().unwrap_or(0);
        let bits = numbers
            .iter()
            .map(|number| u64::BITS - (number - least).leading_zeros())
            .max()
            .unwrap_or(0);
        let row = |place: u32| {
            let digit = |number: &u64| {
                char::from(DIGITS[((number - least) >> (BITS * place)) as usize % DIGITS.len()])
            };
            numbers.iter().map(digit).collect()
        };
        Self { least, rows: (0..bits.div_ceil(BITS).max(1)).map(row).collect() }
    }

    /// `None` if it is damaged.
    pub fn numbers(&self) -> Option<Vec<u64>> {
        let mut numbers = vec![0_u64; self.rows.first()?.len()];
        for row in self.rows.iter().rev() {
            (row.len() == numbers.len()).then_some(())?;
            for (number, digit) in numbers.iter_mut().zip(row.bytes()) {
                let value = DIGITS.iter().position(|&known| known == digit)?;
                *number = number.checked_mul(DIGITS.len() as u64)? + value as u64;
            }
        }
        numbers.into_iter().map(|number| number.checked_add(self.least)).collect()
    }
}
