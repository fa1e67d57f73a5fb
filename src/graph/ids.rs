//! Node ids in one buffer, found by their text.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

/// Ids that spell a number of up to this many digits are found in an array, with no hashing.
const DIRECT_DIGITS: usize = 7;

/// Distinct texts, numbered in the order they were first seen.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ids {
    text: String,
    ends: Vec<usize>,
    /// One more than the row of each small number; 0 where there is none.
    by_number: Vec<u32>,
    by_hash: HashTable<Slot>,
    hasher: DefaultHashBuilder,
}

/// A short id is compared in its slot, which saves two cache misses a look-up.
#[derive(Clone, Copy, Debug)]
struct Slot {
    short: [u8; 12],
    row: u32,
}

impl Ids {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, row: usize) -> &str {
        slice(&self.text, &self.ends, row)
    }

    pub(crate) fn find(&self, id: &str) -> Option<usize> {
        let row = match small_number(id) {
            Some(number) => self.by_number.get(number)?.checked_sub(1)?,
            None => {
                let short = shorten(id);
                let same = |slot: &Slot| slot.short == short && (id.len() < 12 || self.get(slot.row as usize) == id);
                self.by_hash.find(self.hasher.hash_one(id), same)?.row
            }
        };
        Some(row as usize)
    }

    /// The row of `id`, which is added if new.
    pub(crate) fn intern(&mut self, id: &str) -> usize {
        if let Some(row) = self.find(id) {
            return row;
        }
        let row = self.len();
        self.text.push_str(id);
        self.ends.push(self.text.len());
        match small_number(id) {
            Some(number) => {
                if number >= self.by_number.len() {
                    self.by_number.resize(number + 1, 0);
                }
                self.by_number[number] = row as u32 + 1;
            }
            None => {
                let rehash = |slot: &Slot| self.hasher.hash_one(slice(&self.text, &self.ends, slot.row as usize));
                let slot = Slot { short: shorten(id), row: row as u32 };
                self.by_hash.insert_unique(self.hasher.hash_one(id), slot, rehash);
            }
        }
        row
    }
}

fn slice<'a>(text: &'a str, ends: &[usize], row: usize) -> &'a str {
    &text[row.checked_sub(1).map_or(0, |before| ends[before])..ends[row]]
}

/// The last eleven bytes, where ids with a common prefix differ, and the length.
fn shorten(id: &str) -> [u8; 12] {
    let tail = &id.as_bytes()[id.len().saturating_sub(11)..];
    let mut short = [0; 12];
    short[..tail.len()].copy_from_slice(tail);
    short[11] = id.len().min(255) as u8;
    short
}

/// The number that `id` spells in the one usual way: `007` and `7.0` are other ids than `7`.
fn small_number(id: &str) -> Option<usize> {
    let digits = id.as_bytes();
    if digits.is_empty() || digits.len() > DIRECT_DIGITS || (digits[0] == b'0' && digits.len() > 1) {
        return None;
    }
    digits.iter().try_fold(0, |sum, digit| digit.is_ascii_digit().then(|| sum * 10 + usize::from(digit - b'0')))
}
