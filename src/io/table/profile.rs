//! What a bounded sample of a table's rows shows about each column, and about two columns together.

use hashbrown::{HashMap, HashSet};

use super::header::is_value;
use super::{Grid, names};
use crate::io::cells::{Cells, spread_out};
use crate::io::literals;

/// How many columns are looked at, how many of those are counted, and how many cells that may take in all.
const COLUMNS: usize = 80;
const COUNTED_COLUMNS: usize = 24;
const COUNTED_CELLS: usize = 12_000;
/// How many cells tell what a column holds, and how many of its values are looked for in another.
const GLANCE: usize = 48;
const PROBES: usize = 200;

/// What a column's values could be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Words,
    /// Whole numbers, which may be ids or amounts.
    Whole,
}

/// Values, with how often each occurs.
#[derive(Default)]
pub(super) struct Pool<'a> {
    /// In the order they first occur.
    pub distinct: Vec<&'a str>,
    counts: HashMap<&'a str, u32>,
    pub total: usize,
}

impl<'a> Pool<'a> {
    pub fn of(values: impl Iterator<Item = &'a str>) -> Self {
        let mut pool = Self::default();
        for value in values.filter(|value| !value.is_empty()) {
            let count = pool.counts.entry(value).or_default();
            pool.distinct.extend((*count == 0).then_some(value));
            (*count, pool.total) = (*count + 1, pool.total + 1);
        }
        pool
    }

    /// The share of the distinct values for which `test` holds.
    pub fn share(&self, test: impl Fn(&str) -> bool) -> f64 {
        let probes = self.distinct.iter().step_by(self.distinct.len() / PROBES + 1);
        probes.clone().filter(|value| test(value)).count() as f64 / probes.count().max(1) as f64
    }

    pub fn share_in(&self, other: &Self) -> f64 {
        self.share(|value| other.counts.contains_key(value))
    }

    /// The chance that one more value from the same source would be among these (Good and Turing's estimate).
    pub fn coverage(&self) -> f64 {
        1.0 - self.counts.values().filter(|&&count| count == 1).count() as f64 / self.total.max(1) as f64
    }

    /// The chance that a value of each, drawn at random, are equal.
    pub fn chance_of_equal(&self, other: &Self) -> f64 {
        let pairs =
            self.counts.iter().filter_map(|(value, &own)| Some(u64::from(own) * u64::from(*other.counts.get(value)?)));
        pairs.sum::<u64>() as f64 / (self.total * other.total).max(1) as f64
    }

    pub fn repeats(&self) -> bool {
        self.distinct.len() < self.total
    }
}

/// The names in a column that has several in some cells.
pub(super) struct Lists<'a> {
    pub names: Pool<'a>,
    /// Whether the column alone shows that they are lists, and not "Ash, A." or a sentence.
    pub are_plain: bool,
}

/// A column that could name nodes.
pub(super) struct Profile<'a> {
    pub at: usize,
    pub kind: Kind,
    /// One for each row of the sample; empty where missing.
    pub values: Vec<&'a str>,
    pub pool: Pool<'a>,
    pub lists: Option<Lists<'a>>,
    /// The least and the greatest whole number, and how many steps of their common divisor that spans.
    pub range: (u64, u64),
    pub steps: u64,
    /// Whether it counts the rows.
    pub counts_rows: bool,
}

impl<'a> Profile<'a> {
    fn new(at: usize, cells: &'a Cells, kind: Kind, rows: usize, stride: usize) -> Self {
        let value = |row: usize| match cells.get(row) {
            text if text.len() <= 4 && literals::NO_NODE.contains(&text) => "",
            text if kind == Kind::Whole => text.strip_suffix(".0").unwrap_or(text),
            text => text,
        };
        let values: Vec<&str> = spread_out(rows, stride).map(value).collect();
        let pool = Pool::of(values.iter().copied());
        let numbers: Vec<u64> = match kind {
            Kind::Whole => pool.distinct.iter().filter_map(|text| text.parse().ok()).collect(),
            Kind::Words => Vec::new(),
        };
        let range = (numbers.iter().copied().min().unwrap_or(0), numbers.iter().copied().max().unwrap_or(0));
        let divisor = numbers.iter().take(PROBES).fold(0, |divisor, number| common_divisor(divisor, number - range.0));
        let counts_rows = numbers.len() == values.len()
            && numbers.len() > 1
            && numbers.iter().zip(spread_out(rows, stride)).all(|(number, row)| number - range.0 == row as u64);
        let lists = if kind == Kind::Words { lists(&values) } else { None };
        let steps = ((range.1 - range.0) / divisor.max(1)).saturating_add(1);
        Self { at, kind, values, pool, lists, range, steps, counts_rows }
    }

    /// Whether every row has a value of its own.
    pub fn is_unique(&self) -> bool {
        self.pool.distinct.len() == self.values.len()
    }

    pub fn holds_lists(&self) -> bool {
        self.lists.as_ref().is_some_and(|lists| lists.are_plain)
    }

    /// The rows in which both columns have a value.
    pub fn beside<'b>(&'b self, other: &'b Self) -> impl Iterator<Item = (&'a str, &'a str)> + Clone + 'b {
        let rows = self.values.iter().copied().zip(other.values.iter().copied());
        rows.filter(|(own, other)| !own.is_empty() && !other.is_empty())
    }

    /// In how many rows the two columns are equal, and in how many they would be by chance.
    pub fn equal_rows(&self, other: &Self) -> Tally {
        let seen = self.beside(other).filter(|(own, other)| own == other).count() as f64;
        Tally { seen, expected: self.beside(other).count() as f64 * self.pool.chance_of_equal(&other.pool) }
    }

    /// How many rows repeat an earlier pair of values, and how many would by chance.
    pub fn repeated_pairs(&self, other: &Self) -> Tally {
        let rows = self.beside(other).count() as f64;
        let seen = rows - self.beside(other).collect::<HashSet<_>>().len() as f64;
        let again = |pool: &Pool| (pool.chance_of_equal(pool) - 1.0 / pool.total.max(1) as f64).max(0.0);
        Tally { seen, expected: (rows * rows / 2.0 * again(&self.pool) * again(&other.pool)).min(rows) }
    }

    /// How much of the span of both columns' numbers each of them covers.
    pub fn common_range(&self, other: &Self) -> f64 {
        let span = |low: u64, high: u64| (high as f64 - low as f64 + 1.0).max(0.0);
        let (own, other) = (self.range, other.range);
        span(own.0.max(other.0), own.1.min(other.1)) / span(own.0.min(other.0), own.1.max(other.1))
    }
}

/// How often something happens, beside how often chance would have it.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub seen: f64,
    pub expected: f64,
}

impl Tally {
    /// From 0 to 1, how plain it is that the thing is avoided. It is 1 if `enough` cases were due and hardly any came.
    pub fn avoidance(self, enough: f64) -> f64 {
        if self.seen * 10.0 <= self.expected { (self.expected / enough).min(1.0) } else { 0.0 }
    }

    /// Whether it happens about as often as chance would have it, or more.
    pub fn is_common(self) -> bool {
        self.seen > 0.0 && self.seen >= 0.4 * self.expected
    }
}

/// The profiles of the columns that could name nodes, and the share of the rows that they come from.
pub(super) fn profiles(grid: &Grid) -> (Vec<Profile<'_>>, f64) {
    let columns = grid.columns.iter().enumerate().take(COLUMNS);
    let kinds: Vec<_> =
        columns.filter_map(|(at, cells)| Some((at, cells, kind(cells)?))).take(COUNTED_COLUMNS).collect();
    let stride = (grid.rows() * kinds.len()).div_ceil(COUNTED_CELLS).max(1);
    let profile = |(at, cells, kind)| Profile::new(at, cells, kind, grid.rows(), stride);
    (kinds.into_iter().map(profile).collect(), 1.0 / stride as f64)
}

/// None for measurements, dates, yes and no, and prose.
pub(super) fn kind(cells: &Cells) -> Option<Kind> {
    let texts: Vec<&str> = cells.sample(GLANCE).filter(|text| !literals::is_missing(text)).collect();
    let whole = |text: &str| text.strip_suffix(".0").unwrap_or(text).parse::<u64>().ok();
    if texts.iter().all(|text| whole(text).is_some()) {
        let is_flag =
            texts.len() != 2 && cells.sample(4 * GLANCE).all(|text| whole(text).is_none_or(|number| number < 2));
        return (!is_flag).then_some(Kind::Whole);
    }
    let is_word = |text: &&str| match text.contains(|letter: char| letter.is_numeric()) {
        true => !text.starts_with(['<', '{']) && whole(text).is_none() && !is_value(text),
        false => literals::boolean(text).is_none(),
    };
    // A few numbers may be ids among words, and a few words may be remarks among numbers.
    let wanted = texts.len().div_ceil(5);
    (texts.iter().copied().filter(is_word).take(wanted).count() == wanted).then_some(Kind::Words)
}

fn lists<'a>(values: &[&'a str]) -> Option<Lists<'a>> {
    let filled = || values.iter().copied().filter(|text| !text.is_empty());
    let has_mark =
        |text: &&str| text.bytes().any(|byte| b";|,\n&/".contains(&byte) || !byte.is_ascii()) || text.contains(" and ");
    let separator = names::separator(filled().take(PROBES).filter(has_mark).collect::<Vec<_>>().into_iter())?;
    let cells: Vec<Vec<&str>> = filled().take(2 * PROBES).map(|cell| names::names(cell, separator)).collect();
    let several = cells.iter().filter(|names| names.len() > 1).count();
    if several * 10 < cells.len() {
        return None;
    }
    let names = Pool::of(cells.iter().flatten().copied());
    let are_short = names.share(|name| name.split(' ').count() <= 5) > 0.8;
    // In "Portland, OR" the first part is never a later one.
    let change_places = || {
        let later = Pool::of(cells.iter().flat_map(|names| names.iter().skip(1).copied()));
        let first = Pool::of(cells.iter().filter_map(|names| names.first().copied()));
        // Among very many names none recurs, as the last part of an address would.
        let lengths: HashSet<usize> = cells.iter().map(Vec::len).collect();
        let are_many = cells.len() > PROBES && lengths.len() > 3 && later.coverage() < 0.1;
        (first.share_in(&later) >= 0.3 * later.coverage().max(0.3) && cells.iter().any(|names| names.len() != 2))
            || (are_many && names.share(|name| name.starts_with(char::is_uppercase)) > 0.9)
    };
    Some(Lists { are_plain: are_short && (names::is_telling(separator) || change_places()), names })
}

fn common_divisor(first: u64, second: u64) -> u64 {
    if second == 0 { first } else { common_divisor(second, first % second) }
}
