//! Spares a view costly work that it has just done: a frame is drawn again for every change of selection or colour.

use std::sync::{Mutex, PoisonError};

use crate::Result;

/// One for each of a few panes.
const KEPT: usize = 4;

/// The last results of a function, by all that it depends on. So it changes no picture.
pub(crate) struct Memo<Key, Value>(Mutex<Vec<(Key, Value)>>);

impl<Key, Value> Default for Memo<Key, Value> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<Key: PartialEq, Value: Clone> Memo<Key, Value> {
    pub fn get(&self, key: Key, work: impl FnOnce(&Key) -> Result<Value>) -> Result<Value> {
        let kept = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, value)) = kept().iter().find(|(known, _)| *known == key) {
            return Ok(value.clone());
        }
        let value = work(&key)?;
        let mut kept = kept();
        kept.truncate(KEPT - 1);
        kept.insert(0, (key, value.clone()));
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_is_done_again_only_for_a_key_that_is_new_or_long_past() {
        let (memo, mut done) = (Memo::default(), Vec::new());
        for key in [1, 2, 1, 2, 3, 4, 5, 5, 1] {
            let work = |&key: &i32| {
                done.push(key);
                Ok(key * 10)
            };
            assert_eq!(memo.get(key, work).unwrap(), key * 10);
        }
        assert_eq!(done, [1, 2, 3, 4, 5, 1]);
    }
}
