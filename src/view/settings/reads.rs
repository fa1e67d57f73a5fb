//! Notes which settings some work read, so that it is done again only when one of those changes.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Settings;

/// For each name, whether it was read. Copies of the settings share it. Empty unless the work is being watched.
#[derive(Clone, Debug, Default)]
pub(super) struct Reads(Option<Arc<BTreeMap<String, AtomicBool>>>);

impl Reads {
    pub fn note(&self, name: &str) {
        self.flag(name).into_iter().for_each(|flag| flag.store(true, Ordering::Relaxed));
    }

    pub fn note_all(&self) {
        self.0.iter().flat_map(|flags| flags.values()).for_each(|flag| flag.store(true, Ordering::Relaxed));
    }

    fn flag(&self, name: &str) -> Option<&AtomicBool> {
        self.0.as_ref()?.get(name)
    }
}

/// The settings that some work was given, and which of them it read.
#[derive(Clone, Debug)]
pub(crate) struct UsedSettings(Settings);

impl Settings {
    /// Does `work` with these settings, and notes which it reads.
    pub(crate) fn watch<T>(&self, work: impl FnOnce(&Self) -> T) -> (T, UsedSettings) {
        let flags = self.values.keys().map(|name| (name.clone(), AtomicBool::new(false))).collect();
        let used = UsedSettings(Self { reads: Reads(Some(Arc::new(flags))), ..self.clone() });
        let result = work(&used.0);
        used.names().for_each(|name| self.reads.note(name));
        (result, used)
    }
}

impl UsedSettings {
    /// Whether the work would read the same from `now`. Asking counts as reading them there.
    pub fn hold_for(&self, now: &Settings) -> bool {
        // A name that was not there may have been looked for.
        now.values.keys().all(|name| self.0.values.contains_key(name))
            && self.names().all(|name| {
                now.reads.note(name);
                now.values.get(name) == self.0.values.get(name)
            })
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        let was_read = |name: &&str| self.0.reads.flag(name).is_some_and(|flag| flag.load(Ordering::Relaxed));
        self.0.values.keys().map(String::as_str).filter(was_read)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::Value;

    fn settings(values: &[(&str, f64)]) -> Settings {
        let values: BTreeMap<String, Value> = values.iter().map(|&(name, value)| (name.into(), value.into())).collect();
        Settings::resolve(&[], &values).unwrap()
    }

    #[test]
    fn only_a_setting_that_was_read_outdates_the_work() {
        let (_, used) = settings(&[("a", 1.0), ("b", 1.0)]).watch(|settings| settings.clone().number("a"));
        assert!(used.hold_for(&settings(&[("a", 1.0), ("b", 2.0)])));
        assert!(!used.hold_for(&settings(&[("a", 2.0), ("b", 1.0)])));
        assert!(!used.hold_for(&settings(&[("b", 1.0)])));
        assert!(!used.hold_for(&settings(&[("a", 1.0), ("b", 1.0), ("c", 1.0)])));
    }

    #[test]
    fn work_depends_on_what_its_parts_read_even_when_they_are_not_done_again() {
        let (all, other) = (settings(&[("a", 1.0)]), settings(&[("a", 2.0)]));
        let (part, whole) = all.watch(|settings| settings.watch(|settings| settings.number("a")).1);
        assert!(!whole.hold_for(&other));
        let (is_reused, whole) = all.watch(|settings| part.hold_for(settings));
        assert!(is_reused && !whole.hold_for(&other));
    }
}
