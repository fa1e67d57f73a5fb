//! Parsers of the values that flags take.

use std::str::FromStr;

use crate::io::parse_time;
use crate::scene::{Pane, Scene};
use crate::view::{Brush, Value};
use crate::{Error, Result};

/// `KEY=VALUE` for the first pane, or `N.KEY=VALUE` for pane N.
#[derive(Clone)]
pub(super) struct Assignment {
    pub pane: usize,
    pub name: String,
    pub value: Value,
}

impl FromStr for Assignment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (key, value) = text.split_once('=').ok_or_else(|| Error::usage("expected KEY=VALUE"))?;
        let in_pane = key.split_once('.').and_then(|(pane, name)| Some((pane.trim().parse().ok()?, name)));
        let (pane, name) = in_pane.unwrap_or((0, key));
        Ok(Self { pane, name: name.trim().to_owned(), value: value.into() })
    }
}

impl Assignment {
    pub fn pane_in<'a>(&self, scene: &'a mut Scene) -> Result<&'a mut Pane> {
        let Self { pane, name, .. } = self;
        let missing = || Error::usage(format!("{pane}.{name}: there is no pane {pane}; add panes with --pane"));
        scene.panes.get_mut(*pane).ok_or_else(missing)
    }
}

pub(super) fn brush(text: &str) -> Result<Brush> {
    let end = |text: &str, open: f64| {
        if text.is_empty() { Some(open) } else { parse_time(text).filter(|end| end.is_finite()) }
    };
    let brush = text.split_once('=').and_then(|(attribute, range)| {
        let (low, high) = range.split_once("..")?;
        Some(Brush { attribute: attribute.trim().to_owned(), low: end(low, f64::MIN)?, high: end(high, f64::MAX)? })
    });
    let refusal = || Error::usage("expected an attribute and a range, such as age=2..5, age=2.. or age=..5");
    brush.filter(|brush| brush.low <= brush.high).ok_or_else(refusal)
}

/// A parser of numbers within a range.
pub(super) fn number_in(least: f64, most: f64) -> impl Fn(&str) -> Result<f64> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| Error::usage(format!("expected a number from {least} to {most}")))
    }
}
