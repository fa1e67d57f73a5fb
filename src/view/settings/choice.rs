//! Enums whose variants are the words of a setting.

use crate::graph::scaling::Scaling;

/// One of a few words, as a Rust value. [`choices!`] implements it.
pub(crate) trait Choice: Copy + PartialEq + 'static {
    /// Each word with its value, the default first.
    const CHOICES: &'static [(&'static str, Self)];
    /// The words alone.
    const WORDS: &'static [&'static str];
}

/// Declares an enum with a word for each variant, or gives a type the words of a table: `choices!(Law = LAWS)`.
macro_rules! choices {
    ($(#[$meta:meta])* $visibility:vis enum $name:ident { $($variant:ident = $word:literal),+ $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $($variant),+
        }

        impl $name {
            /// How scenes and the command line spell it.
            #[allow(dead_code, reason = "most choices are only read")]
            pub const fn word(self) -> &'static str {
                match self {
                    $(Self::$variant => $word),+
                }
            }
        }

        $crate::view::settings::choices!($name = [$(($word, $name::$variant)),+]);
    };
    ($name:ty = $table:expr) => {
        impl $crate::view::settings::Choice for $name {
            const CHOICES: &'static [(&'static str, Self)] = &$table;
            const WORDS: &'static [&'static str] = &$crate::view::settings::words(&$table);
        }
    };
}
pub(crate) use choices;

/// The words of a table of choices.
pub(crate) const fn words<T, const COUNT: usize>(table: &[(&'static str, T); COUNT]) -> [&'static str; COUNT] {
    let (mut words, mut index) = ([""; COUNT], 0);
    while index < COUNT {
        words[index] = table[index].0;
        index += 1;
    }
    words
}

choices!(Scaling = Scaling::NAMED);
