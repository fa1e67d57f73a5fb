//! The names by which flags and panels offer the values of an option.

/// One value of an option.
pub(crate) struct Choice<T> {
    pub value: T,
    pub name: &'static str,
    /// Other names that are understood but not offered.
    pub aliases: &'static [&'static str],
    pub help: &'static str,
}

impl<T> Choice<T> {
    pub(super) const fn new(value: T, name: &'static str, help: &'static str) -> Self {
        Self { value, name, aliases: &[], help }
    }

    pub(super) const fn also(mut self, aliases: &'static [&'static str]) -> Self {
        self.aliases = aliases;
        self
    }
}

/// An option with a few named values.
pub(crate) trait Choices: Copy + PartialEq {
    /// Every value, in the order in which they are offered.
    fn choices() -> Vec<Choice<Self>>;
}
