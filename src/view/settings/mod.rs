//! Settings. Each is declared once; the panel, `--set`, `views` and the reference come from the declaration.

mod common;
mod declaration;
pub(crate) mod file;
mod reads;
mod resolved;
pub(crate) mod unused;
mod value;

pub use declaration::{Setting, SettingKind};
pub(crate) use reads::UsedSettings;
pub use resolved::Settings;
pub use value::{Changes, Value};
