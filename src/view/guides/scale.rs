//! Scales: from an attribute's values to shares of an axis, with ticks in the attribute's own units.

use std::sync::Arc;

use crate::graph::{Column, Values};
use crate::view::settings::choices;

/// How values are spread along an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spacing {
    /// Logarithmic when most values crowd near zero, as centralities do; otherwise linear.
    Auto,
    /// Equal steps for equal differences.
    Linear,
    /// Equal steps for equal ratios, turning linear near zero so that zero has a place.
    Log,
}

choices!(Spacing = [("auto", Spacing::Auto), ("linear", Spacing::Linear), ("log", Spacing::Log)]);

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Linear,
    /// Linear below about `knee`.
    Log {
        knee: f64,
    },
    Time,
    Bands(Vec<String>),
}

/// A map from a column's values to [0, 1].
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    column: Arc<Column>,
    kind: Kind,
    low: f64,
    high: f64,
    /// How many rows have no value because they are not shown at all.
    absent: usize,
}

impl Scale {
    /// A scale over the column's range. Categories, booleans and text get one band for each value.
    pub fn new(column: Arc<Column>, spacing: Spacing) -> Self {
        let column = match column.values() {
            Values::Text(rows) => {
                let categories = Column::categories(column.name(), rows.iter().map(Option::as_deref));
                Arc::new(column.uncertainty().into_iter().fold(categories, Column::with_uncertainty))
            }
            _ => column,
        };
        let (low, high) = column.range().unwrap_or((0.0, 1.0));
        let bands = |names: Vec<String>| (-0.5, names.len().max(1) as f64 - 0.5, Kind::Bands(names));
        let (low, high, kind) = match column.values() {
            Values::Category { names, .. } => bands(names.clone()),
            Values::Boolean(_) => bands(vec!["false".into(), "true".into()]),
            Values::Number(values) => match log_knee(values, spacing) {
                Some(knee) => (low, high, Kind::Log { knee }),
                None => (low, high, Kind::Linear),
            },
            _ => (low, high, Kind::Time),
        };
        Self { column, kind, low, high, absent: 0 }.with_range(low, high)
    }

    /// A linear scale from 0 to 1, as for uncertainties.
    pub(crate) fn of_shares(column: Column) -> Self {
        Self { column: Arc::new(column), kind: Kind::Linear, low: 0.0, high: 1.0, absent: 0 }
    }

    /// The scale of the same rows' uncertainties, which are all missing if the attribute has none.
    pub(crate) fn uncertainty(&self) -> Self {
        let unknown =
            || Column::numbers(format!("{}_uncertainty", self.column.name()), vec![f64::NAN; self.column.rows()]);
        Self::of_shares(self.column.uncertainty_column().unwrap_or_else(unknown)).with_absent(self.absent)
    }

    /// The same scale for the given rows of its column; `None` gives one that is not shown.
    pub(crate) fn of_rows(&self, rows: &[Option<usize>]) -> Self {
        let absent = rows.iter().filter(|row| row.is_none()).count();
        Self { column: Arc::new(self.column.select(rows)), absent, ..self.clone() }
    }

    /// Says how many of the rows without a value are not shown, and so need no place for missing values.
    pub(crate) fn with_absent(self, absent: usize) -> Self {
        Self { absent, ..self }
    }

    /// Whether any row that is shown lacks its value.
    pub(crate) fn has_missing(&self) -> bool {
        (0..self.column.rows()).filter(|&row| self.column.number(row).is_none()).count() > self.absent
    }

    /// The same scale over another range, as when two graphs share an axis.
    pub fn with_range(self, low: f64, high: f64) -> Self {
        let margin = if high > low { 0.0 } else { (low.abs() * 0.1).max(1.0) };
        Self { low: low - margin, high: high + margin, ..self }
    }

    /// Widens a linear range to round numbers.
    pub fn rounded(self) -> Self {
        let step = round_step((self.high / 2.0 - self.low / 2.0) / 5.0);
        let (low, high) = ((self.low / step).floor() * step, (self.high / step).ceil() * step);
        if self.kind == Kind::Linear && (high - low).is_normal() { Self { low, high, ..self } } else { self }
    }

    /// The column behind the scale.
    pub(crate) fn column(&self) -> &Column {
        &self.column
    }

    /// The attribute's name, with a note if the spacing is logarithmic.
    pub(crate) fn title(&self) -> String {
        let note = if matches!(self.kind, Kind::Log { .. }) { " (log)" } else { "" };
        format!("{}{note}{}", self.column.name(), if self.column.is_estimate() { " (estimated)" } else { "" })
    }

    /// The share that one band takes, or 0 for quantities.
    pub(crate) fn band(&self) -> f32 {
        if let Kind::Bands(names) = &self.kind { 1.0 / names.len().max(1) as f32 } else { 0.0 }
    }

    /// Where a row lies; none if its value is missing.
    pub fn of_row(&self, row: usize) -> Option<f32> {
        self.column.number(row).map(|value| self.of_value(value))
    }

    /// Where a value lies.
    pub fn of_value(&self, value: f64) -> f32 {
        // Halving first keeps the widest ranges from overflowing.
        let [value, low, high] = [value, self.low, self.high].map(|value| self.warp(value) / 2.0);
        if high > low { ((value - low) / (high - low)) as f32 } else { 0.5 }
    }

    /// The value that lies at a share.
    pub(crate) fn value_at(&self, share: f32) -> f64 {
        let warped = self.warp(self.low) * f64::from(1.0 - share) + self.warp(self.high) * f64::from(share);
        if let Kind::Log { knee } = self.kind { warped.sinh() * knee } else { warped }
    }

    fn warp(&self, value: f64) -> f64 {
        if let Kind::Log { knee } = self.kind { (value / knee).asinh() } else { value }
    }

    /// About `count` round values, ascending, each with its share and its label.
    pub(crate) fn ticks(&self, count: usize) -> Vec<(f32, String)> {
        let count = count.max(2);
        let labelled =
            |values: Vec<f64>| values.into_iter().map(|value| (self.of_value(value), number_text(value))).collect();
        match &self.kind {
            Kind::Linear => labelled(self.linear_ticks(count)),
            Kind::Log { knee } => labelled(self.log_ticks(*knee, count)),
            Kind::Time => self.time_ticks(count),
            Kind::Bands(names) => {
                let shown = names.iter().enumerate().step_by(names.len().div_ceil(3 * count).max(1));
                shown.map(|(code, name)| (self.of_value(code as f64), name.clone())).collect()
            }
        }
    }

    fn linear_ticks(&self, count: usize) -> Vec<f64> {
        let whole = matches!(self.column.values(), Values::Number(values)
            if values.iter().all(|value| value.is_nan() || value.fract() == 0.0));
        let step = round_step((self.high / 2.0 - self.low / 2.0) / count as f64 * 2.0);
        multiples(if whole && self.high - self.low >= 1.0 { step.max(1.0) } else { step }, self.low, self.high)
    }

    fn log_ticks(&self, knee: f64, count: usize) -> Vec<f64> {
        let (first, last) = (knee.log10().ceil() as i32, self.high.abs().max(self.low.abs()).log10().ceil() as i32);
        let within = |leads: &[f64], every: usize| {
            let sizes =
                (first..=last).step_by(every).flat_map(|power| leads.iter().map(move |lead| lead * 10f64.powi(power)));
            let mut values: Vec<f64> = sizes.flat_map(|size| [-size, size]).chain([0.0]).collect();
            values.retain(|value| (self.low..=self.high).contains(value));
            values.sort_by(f64::total_cmp);
            values
        };
        let sparser = (1..).map(|every| within(&[1.0], every));
        let mut options = [within(&[1.0, 2.0, 5.0], 1), within(&[1.0, 3.0], 1)].into_iter().chain(sparser);
        let ticks = options.find(|values| values.len() <= count + 2).unwrap_or_default();
        if ticks.len() < 2 { self.linear_ticks(count) } else { ticks }
    }

    fn time_ticks(&self, count: usize) -> Vec<(f32, String)> {
        const DAY: f64 = 86_400.0;
        const MONTH: f64 = 30.436_875 * DAY;
        let wanted = (self.high - self.low) / count as f64;
        let civil = |seconds: f64| jiff::Timestamp::from_second(seconds as i64).ok();
        let steps =
            [1.0, 5.0, 15.0, 60.0, 300.0, 900.0, 3600.0, 10_800.0, 21_600.0, DAY, 2.0 * DAY, 7.0 * DAY, 14.0 * DAY];
        let (instants, format) = match steps.into_iter().find(|&step| step >= wanted) {
            Some(step) if step < 60.0 => (multiples(step, self.low, self.high), "%H:%M:%S"),
            Some(step) => (multiples(step, self.low, self.high), if step < DAY { "%b %d %H:%M" } else { "%Y-%m-%d" }),
            None => {
                let years = 12.0 * round_step(wanted / MONTH / 12.0).max(1.0);
                let step = [1.0, 3.0, 6.0].into_iter().find(|step| step * MONTH >= wanted).unwrap_or(years);
                let months =
                    multiples(step, 1970.0 * 12.0 + self.low / MONTH - 1.0, 1970.0 * 12.0 + self.high / MONTH + 1.0);
                let first_day = |month: f64| {
                    let date =
                        jiff::civil::Date::new((month / 12.0).floor() as i16, month.rem_euclid(12.0) as i8 + 1, 1)
                            .ok()?;
                    Some(date.to_zoned_datetime(jiff::tz::TimeZone::UTC).ok()?.timestamp().as_second() as f64)
                };
                (months.into_iter().filter_map(first_day).collect(), if step < 12.0 { "%b %Y" } else { "%Y" })
            }
        };
        let inside = instants.into_iter().filter(|instant| (self.low..=self.high).contains(instant));
        inside
            .filter_map(|instant| Some((self.of_value(instant), civil(instant)?.strftime(format).to_string())))
            .collect()
    }
}

/// Where a logarithmic scale should turn linear, if the values call for one.
fn log_knee(values: &[f64], spacing: Spacing) -> Option<f64> {
    let mut sizes: Vec<f64> = values.iter().map(|value| value.abs()).filter(|size| *size > 0.0).collect();
    if spacing == Spacing::Linear || sizes.is_empty() {
        return None;
    }
    let greatest = sizes.iter().copied().fold(0.0, f64::max);
    let mut quantile = |share: f64| {
        let rank = (share * (sizes.len() - 1) as f64).round() as usize;
        *sizes.select_nth_unstable_by(rank, f64::total_cmp).1
    };
    let skewed = greatest > 15.0 * quantile(0.5) && !values.iter().any(|value| *value < 0.0);
    (spacing == Spacing::Log || skewed).then(|| (quantile(0.1) / 2.0).max(greatest * 1e-6))
}

/// The round number (1, 2 or 5 times a power of ten) nearest in ratio to `step`.
fn round_step(step: f64) -> f64 {
    let power = 10f64.powf(step.log10().floor());
    let lead = [(1.5, 1.0), (3.2, 2.0), (7.1, 5.0)].into_iter().find(|(limit, _)| step / power < *limit);
    power * lead.map_or(10.0, |(_, lead)| lead)
}

fn multiples(step: f64, low: f64, high: f64) -> Vec<f64> {
    let (first, last) = ((low / step - 1e-9).ceil(), (high / step + 1e-9).floor());
    (0..200)
        .map(|index| first + f64::from(index))
        .take_while(|&multiple| multiple <= last)
        .map(|multiple| multiple * step)
        .collect()
}

/// A count with its thousands set off by commas.
pub(crate) fn grouped(count: usize) -> String {
    let digits = count.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",")
}

/// A number as a person would write it on an axis: no rounding noise, thousands grouped, years left alone.
pub(crate) fn number_text(value: f64) -> String {
    let value: f64 = format!("{value:.9e}").parse::<f64>().unwrap_or(value) + 0.0;
    match value.abs() {
        size if size >= 1e12 || (size > 0.0 && size < 1e-5) => format!("{value:e}"),
        size if size >= 1e4 && value.fract() == 0.0 => {
            format!("{}{}", if value < 0.0 { "-" } else { "" }, grouped(size as usize))
        }
        _ => value.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: Values, spacing: Spacing) -> Vec<String> {
        let ticks = Scale::new(Arc::new(Column::new("a", values)), spacing).rounded().ticks(5);
        ticks.into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_and_in_the_datas_units() {
        assert_eq!(labels(Values::Number(vec![0.02, 0.97]), Spacing::Auto), ["0", "0.2", "0.4", "0.6", "0.8", "1"]);
        assert_eq!(labels(Values::Number(vec![0.0, 1.0]), Spacing::Auto), ["0", "1"]);
        let skewed = Values::Number(vec![0.0, 2.0, 3.0, 8.0, 20.0, 73_000.0]);
        assert_eq!(labels(skewed, Spacing::Auto), ["0", "1", "10", "100", "1000", "10,000"]);
        let decade = Values::Time(vec![946_684_800.0, 1_262_304_000.0]);
        assert_eq!(labels(decade, Spacing::Auto), ["2000", "2002", "2004", "2006", "2008", "2010"]);
    }

    #[test]
    fn any_values_land_on_the_axis() {
        let awkward = [vec![], vec![f64::NAN], vec![5.0, 5.0], vec![0.0], vec![-1e308, 1e308], vec![1e-300, 3e-300]];
        for values in awkward {
            for spacing in [Spacing::Auto, Spacing::Linear, Spacing::Log] {
                let scale = Scale::new(Arc::new(Column::numbers("a", values.clone())), spacing).rounded();
                let rows = (0..values.len()).filter_map(|row| scale.of_row(row));
                let mut shares = rows.chain(scale.ticks(6).into_iter().map(|(share, _)| share));
                assert!(shares.all(|share| (-1e-4..=1.0001).contains(&share)), "{values:?} {spacing:?}");
            }
        }
    }
}
