//! Settings. Each is declared once, a built-in one as a [`Key`];
//! the panel, `--set`, `views` and the reference come from the declaration.

mod choice;
mod common;
mod declaration;
pub(crate) mod file;
mod key;
pub(crate) mod polar;
mod reads;
mod resolved;
mod types;
pub(crate) mod unused;
mod value;

pub(crate) use choice::{Choice, choices, words};
pub use declaration::{Setting, SettingKind};
pub(crate) use key::Key;
pub(crate) use reads::UsedSettings;
pub use resolved::Settings;
pub(crate) use types::SettingType;
pub use value::{Changes, Value};
