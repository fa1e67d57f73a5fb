//! Scales an attribute to [0, 1] and back, for colours, sizes and transfer functions alike.

use std::sync::Arc;

use super::{Column, ColumnKind, Datum, Values, metrics};

/// Categories beyond the largest so many count as missing, which bounds the kernels' work.
pub(crate) const MOST_CATEGORIES: usize = 64;

/// How an attribute's values are spread over [0, 1].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scaling {
    /// Categories for names and codes; otherwise linear, log or rank, whichever first spreads the values out.
    #[default]
    Auto,
    /// In proportion, from the least to the greatest.
    Linear,
    /// By the logarithm, shifted if any value is not above zero.
    Log,
    /// By place in sorted order, with ties sharing their middle place.
    Rank,
    /// Each distinct value is a category, in no order.
    Categories,
}

impl Scaling {
    /// Every scaling, under the name that settings use.
    pub const NAMED: [(&'static str, Self); 5] = [
        ("auto", Self::Auto),
        ("linear", Self::Linear),
        ("log", Self::Log),
        ("rank", Self::Rank),
        ("categories", Self::Categories),
    ];
}

/// An attribute with its scaling. A *value* is in the attribute's own units, a *position* in [0, 1].
#[derive(Clone, Debug)]
pub(crate) struct ScaledColumn {
    column: Arc<Column>,
    scaling: Scaling,
    /// The distinct values in ascending order; for names, their codes.
    levels: Vec<f64>,
    /// How many rows have each level.
    counts: Vec<usize>,
    /// Each level's position.
    positions: Vec<f64>,
    /// What the least value becomes before its logarithm is taken.
    log_floor: f64,
    /// How many rows have a value.
    known: usize,
}

impl ScaledColumn {
    /// Scales `column`. Names are always categories.
    pub fn new(column: Arc<Column>, scaling: Scaling) -> Self {
        let column = if column.kind() == ColumnKind::Text { Arc::new(as_categories(&column)) } else { column };
        let mut sorted: Vec<f64> = (0..column.rows()).filter_map(|row| Some(column.number(row)? + 0.0)).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let (levels, counts) = sorted.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).unzip();
        let (log_floor, known) = (log_floor(&sorted), sorted.len());
        let mut scaled = Self { column, scaling, levels, counts, positions: Vec::new(), log_floor, known };
        scaled.scaling = match scaling {
            _ if matches!(scaled.column.kind(), ColumnKind::Category | ColumnKind::Boolean) => Scaling::Categories,
            Scaling::Auto if scaled.looks_like_codes() => Scaling::Categories,
            Scaling::Auto => scaled.first_to_spread(&sorted),
            chosen => chosen,
        };
        if scaled.is_categorical() {
            scaled.keep_largest_categories();
        }
        scaled.positions = scaled.level_positions();
        scaled
    }

    /// Like [`new`](Self::new), but left to choose it never takes numbers for codes.
    pub fn of_amounts(column: Arc<Column>, scaling: Scaling) -> Self {
        let scaled = Self::new(column, scaling);
        if scaling == Scaling::Auto && scaled.is_categorical() {
            Self::new(scaled.column, Scaling::Linear)
        } else {
            scaled
        }
    }

    /// Whole numbers that run from 0 or 1 without a gap, each much repeated, usually stand for groups.
    fn looks_like_codes(&self) -> bool {
        let (first, count) = (self.ends().0, self.levels.len());
        let is_consecutive = self.levels.iter().zip(0..).all(|(&level, step)| level == first + f64::from(step));
        let is_repeated = count <= MOST_CATEGORIES && self.counts.iter().sum::<usize>() >= 4 * count;
        (first == 0.0 || first == 1.0) && is_consecutive && is_repeated && !metrics::NAMES.contains(&self.name())
    }

    /// The first scaling under which the middle four fifths of the rows take a fair part of [0, 1].
    fn first_to_spread(&mut self, sorted: &[f64]) -> Scaling {
        let decile = |tenths: usize| sorted.get(sorted.len() * tenths / 10).copied().unwrap_or_default();
        let spreads = |scaling: &Scaling| {
            self.scaling = *scaling;
            self.position_of(decile(9)) - self.position_of(decile(1)) >= 0.3
        };
        [Scaling::Linear, Scaling::Log].into_iter().find(spreads).unwrap_or(Scaling::Rank)
    }

    fn keep_largest_categories(&mut self) {
        let mut kept = self.levels_by_size();
        kept.truncate(MOST_CATEGORIES);
        kept.sort_unstable();
        (self.levels, self.counts) = kept.iter().map(|&level| (self.levels[level], self.counts[level])).unzip();
    }

    fn level_positions(&self) -> Vec<f64> {
        let places: Vec<f64> = match self.scaling {
            Scaling::Categories => (0..self.levels.len()).map(|level| level as f64).collect(),
            Scaling::Rank => {
                let middle = |below: &mut usize, &count: &usize| {
                    *below += count;
                    Some(*below as f64 - count as f64 / 2.0)
                };
                self.counts.iter().scan(0, middle).collect()
            }
            _ => return self.levels.iter().map(|&level| self.position_of(level)).collect(),
        };
        places.iter().map(|&place| share(place, places[0], places[places.len() - 1])).collect()
    }

    /// The attribute's name.
    pub fn name(&self) -> &str {
        self.column.name()
    }

    /// The attribute.
    pub fn column(&self) -> &Column {
        &self.column
    }

    /// The scaling in use, which is never [`Scaling::Auto`].
    #[cfg(test)]
    pub fn scaling(&self) -> Scaling {
        self.scaling
    }

    /// Whether the values are groups rather than amounts.
    pub fn is_categorical(&self) -> bool {
        self.scaling == Scaling::Categories
    }

    /// The distinct values in ascending order; for names, their codes.
    pub fn levels(&self) -> &[f64] {
        &self.levels
    }

    /// How many rows have each of the [`levels`](Self::levels).
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }

    /// How many rows are in a category too small to be kept.
    pub fn left_out(&self) -> usize {
        self.known - self.counts.iter().sum::<usize>()
    }

    /// Indices into [`levels`](Self::levels), the most common first.
    pub fn levels_by_size(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.levels.len()).collect();
        order.sort_by_key(|&level| std::cmp::Reverse(self.counts[level]));
        order
    }

    /// The least and the greatest value.
    pub fn ends(&self) -> (f64, f64) {
        (self.levels.first().copied().unwrap_or_default(), self.levels.last().copied().unwrap_or_default())
    }

    /// A row's value, unless it is missing or in a category too small to be kept.
    pub fn value(&self, row: usize) -> Option<f64> {
        self.column.number(row).filter(|&value| !self.is_categorical() || self.level_of(value).is_some())
    }

    /// The index of `value` in [`levels`](Self::levels).
    pub fn level_of(&self, value: f64) -> Option<usize> {
        self.levels.binary_search_by(|level| level.total_cmp(&(value + 0.0))).ok()
    }

    /// A row's position, unless it has no [`value`](Self::value).
    pub fn position(&self, row: usize) -> Option<f64> {
        self.value(row).map(|value| self.position_of(value))
    }

    /// Where `value` lies.
    pub fn position_of(&self, value: f64) -> f64 {
        let (least, greatest) = self.ends();
        match self.scaling {
            Scaling::Log => share(self.logarithm(value.max(least)), 0.0, self.logarithm(greatest)),
            Scaling::Rank | Scaling::Categories => interpolate(&self.levels, &self.positions, value),
            _ => share(value, least, greatest),
        }
    }

    /// The value that lies at `position`; for categories, the nearest.
    pub fn value_at(&self, position: f64) -> f64 {
        let ((least, greatest), position) = (self.ends(), position.clamp(0.0, 1.0));
        match self.scaling {
            _ if position == 1.0 || self.levels.len() < 2 => greatest,
            Scaling::Log => least + self.log_floor * (position * self.logarithm(greatest)).exp_m1(),
            Scaling::Rank => interpolate(&self.positions, &self.levels, position),
            Scaling::Categories => self.levels[(position * (self.levels.len() - 1) as f64).round() as usize],
            _ => least * (1.0 - position) + greatest * position,
        }
    }

    fn logarithm(&self, value: f64) -> f64 {
        ((value - self.ends().0) / self.log_floor).ln_1p()
    }

    /// The least value that at least `share` of the rows do not exceed.
    pub fn quantile(&self, share: f64) -> f64 {
        let (wanted, mut below) = (share * self.counts.iter().sum::<usize>() as f64, 0);
        let reaches = |count: &usize| {
            below += count;
            below as f64 >= wanted
        };
        self.counts.iter().position(reaches).map_or(self.ends().1, |level| self.levels[level])
    }

    /// How many rows lie in each of `bins` equal parts of [0, 1].
    pub fn histogram(&self, bins: usize) -> Vec<usize> {
        let mut totals = vec![0; bins.max(1)];
        for (position, count) in self.positions.iter().zip(&self.counts) {
            totals[((position * bins as f64) as usize).min(bins.saturating_sub(1))] += count;
        }
        totals
    }

    /// `value` as an expression sees it.
    pub fn datum(&self, value: f64) -> Datum<'_> {
        match self.column.values() {
            Values::Category { names, .. } => {
                names.get(value as usize).map_or(Datum::Missing, |name| Datum::Text(name.into()))
            }
            Values::Boolean(_) => Datum::Boolean(value != 0.0),
            _ => Datum::Number(value),
        }
    }

    /// `value` as the user would type it.
    pub fn text(&self, value: f64) -> String {
        match self.column.kind() {
            ColumnKind::Time => Column::new("", Values::Time(vec![value])).text(0),
            _ => self.datum(value).into_text().map(String::from),
        }
        .unwrap_or_default()
    }
}

fn as_categories(column: &Column) -> Column {
    let texts: Vec<Option<String>> = (0..column.rows()).map(|row| column.text(row)).collect();
    Column::categories(column.name(), texts.iter().map(Option::as_deref))
}

/// The least value if that is above zero, else a typical small step up from it.
fn log_floor(sorted: &[f64]) -> f64 {
    let least = sorted.first().copied().unwrap_or(1.0);
    let above = &sorted[sorted.partition_point(|&value| value <= least)..];
    if least > 0.0 { least } else { above.get(above.len() / 10).map_or(1.0, |value| value - least) }
}

/// How far `value` is from `from` to `to`, within [0, 1]; a half if they are equal.
pub(crate) fn share(value: f64, from: f64, to: f64) -> f64 {
    // Halving keeps the differences finite.
    let share = (value / 2.0 - from / 2.0) / (to / 2.0 - from / 2.0);
    if to > from && !share.is_nan() { share.clamp(0.0, 1.0) } else { 0.5 }
}

/// The broken line through (`inputs`, `outputs`) at `input`, level beyond its ends. `inputs` ascend.
pub(crate) fn interpolate(inputs: &[f64], outputs: &[f64], input: f64) -> f64 {
    match inputs.partition_point(|&known| known <= input) {
        0 => outputs.first().copied().unwrap_or_default(),
        after if after == inputs.len() => outputs[after - 1],
        after => {
            let share = share(input, inputs[after - 1], inputs[after]);
            outputs[after - 1] * (1.0 - share) + outputs[after] * share
        }
    }
}
