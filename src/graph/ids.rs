//! Node ids in one buffer, found by their text.
//!
//! Looking ids up is most of the work of loading a big edge list, and nearly all of that is waiting for memory. So
//! the table is our own: a look-up touches one place, and a batch of them can be fetched together.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

/// Ids that spell a number of up to this many digits are found in an array, with no hashing.
const DIRECT_DIGITS: usize = 7;
/// Ids of up to this many bytes fit in their key.
const SHORT: usize = 11;
/// The bits of a slot that hold one more than its row; the rest are its key. An empty slot is 0.
const ROW: u128 = u32::MAX as u128;

/// Distinct texts, numbered in the order they were first seen.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ids {
    text: String,
    ends: Vec<usize>,
    /// One more than the row of each small number; 0 where there is none.
    by_number: Vec<u32>,
    /// Open addressing with linear probing. The length is a power of two, and at most half are `filled`.
    slots: Vec<u128>,
    filled: usize,
    hasher: DefaultHashBuilder,
}

impl Ids {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, row: usize) -> &str {
        &self.text[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }

    pub(crate) fn find(&self, id: &str) -> Option<usize> {
        if let Some(number) = small_number(id) {
            return (*self.by_number.get(number)? as usize).checked_sub(1);
        }
        let key = self.key(id);
        let mut at = self.home(key);
        loop {
            let slot = *self.slots.get(at)?;
            let row = ((slot & ROW) as usize).checked_sub(1)?;
            if slot & !ROW == key && (id.len() <= SHORT || self.get(row) == id) {
                return Some(row);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    /// The row of `id`, which is added if new.
    pub(crate) fn intern(&mut self, id: &str) -> usize {
        if let Some(row) = self.find(id) {
            return row;
        }
        self.text.push_str(id);
        self.ends.push(self.text.len());
        if let Some(number) = small_number(id) {
            self.by_number.resize(self.by_number.len().max(number + 1), 0);
            self.by_number[number] = self.len() as u32;
        } else {
            self.filled += 1;
            if self.filled * 2 > self.slots.len() {
                let larger = vec![0; (self.slots.len() * 2).max(16)];
                let old = std::mem::replace(&mut self.slots, larger);
                old.into_iter().filter(|&slot| slot != 0).for_each(|slot| self.place(slot));
            }
            self.place(self.key(id) | self.len() as u128);
        }
        self.len() - 1
    }

    /// Brings the places of some hundred ids into the cache. These loads do not wait for each other, as look-ups do.
    pub(crate) fn fetch<'a>(&self, ids: impl Iterator<Item = &'a str>) {
        let (mut numbers, mut homes) = (Vec::new(), Vec::new());
        for id in ids {
            match small_number(id) {
                Some(number) => numbers.push(number),
                None => homes.push(self.home(self.key(id))),
            }
        }
        std::hint::black_box(numbers.iter().filter_map(|&at| self.by_number.get(at)).fold(0, |all, row| all | row));
        std::hint::black_box(homes.iter().filter_map(|&at| self.slots.get(at)).fold(0, |all, slot| all | slot));
    }

    /// A short id's length and bytes, or a long one's hash, clear of the bits of the row.
    fn key(&self, id: &str) -> u128 {
        let content = match id.len() {
            0..=SHORT => ((id.len() as u128) << 88) | id.bytes().fold(0, |key, byte| (key << 8) | u128::from(byte)),
            _ => (0xff << 88) | u128::from(self.hasher.hash_one(id)),
        };
        content << 32
    }

    fn home(&self, key: u128) -> usize {
        self.hasher.hash_one(self.hasher.hash_one(key)) as usize & self.slots.len().wrapping_sub(1)
    }

    fn place(&mut self, slot: u128) {
        let mut at = self.home(slot & !ROW);
        while self.slots[at] != 0 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = slot;
    }
}

/// The number that `id` spells in the one usual way: `007` and `7.0` are other ids than `7`.
fn small_number(id: &str) -> Option<usize> {
    let digits = id.as_bytes();
    if digits.is_empty() || digits.len() > DIRECT_DIGITS || (digits[0] == b'0' && digits.len() > 1) {
        return None;
    }
    digits.iter().try_fold(0, |sum, digit| digit.is_ascii_digit().then(|| sum * 10 + usize::from(digit - b'0')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_get_the_rows_that_a_map_would_give() {
        let (mut ids, mut rows, mut random) = (Ids::default(), hashbrown::HashMap::new(), fastrand::Rng::with_seed(1));
        for _ in 0..20_000 {
            let id: String = (0..random.usize(..15)).map(|_| ['0', '1', '\0', '\u{1}'][random.usize(..4)]).collect();
            let fresh = rows.len();
            assert_eq!(ids.find(&id), rows.get(&id).copied());
            let row = ids.intern(&id);
            assert_eq!((ids.get(row), row), (id.clone().as_str(), *rows.entry(id).or_insert(fresh)));
        }
    }
}
