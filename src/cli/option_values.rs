//! clap's traits for the public options of the lower layers, which know nothing of the command line.

use std::path::PathBuf;
use std::sync::LazyLock;

use clap::builder::PossibleValue;
use clap::{ArgMatches, Args, Command, FromArgMatches, ValueEnum};

use crate::io::{
    Choices, DateOrder, DecimalMark, Direction, Format, Guesses, MergeRule, ReadOptions, TableKind, TableShape,
};
use crate::view::Theme;

macro_rules! value_enum_from_choices {
    ($($option:ty),*) => {$(
        impl ValueEnum for $option {
            fn value_variants<'a>() -> &'a [Self] {
                static VALUES: LazyLock<Vec<$option>> =
                    LazyLock::new(|| <$option>::choices().iter().map(|choice| choice.value).collect());
                &VALUES
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                let choice = Self::choices().into_iter().find(|choice| choice.value == *self)?;
                Some(PossibleValue::new(choice.name).aliases(choice.aliases).help(choice.help))
            }
        }
    )*};
}

value_enum_from_choices!(DateOrder, DecimalMark, Direction, Format, MergeRule, TableKind, TableShape);

impl ValueEnum for Theme {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Light, Self::Dark]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Light => PossibleValue::new("light").help("Dark marks on white, for print"),
            Self::Dark => PossibleValue::new("dark").help("Light marks on near black, for screens and projectors"),
        })
    }
}

/// A flag for each field of [`ReadOptions`].
#[derive(Args)]
#[command(about = None, long_about = None)]
#[group(id = "ReadOptions")]
struct ReadFlags {
    /// A table of nodes to join to the edges
    #[arg(long, value_name = "FILE")]
    nodes: Option<PathBuf>,
    /// Names for the columns of a table, such as time,source,target or id,department
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    columns: Vec<String>,
    /// The column where edges start: a name, or a number from 1
    #[arg(long, value_name = "COLUMN")]
    source: Option<String>,
    /// The column where edges end, or several such as friend1,friend2
    #[arg(long, value_name = "COLUMN")]
    target: Option<String>,
    /// The column of node ids
    #[arg(long, value_name = "COLUMN")]
    id: Option<String>,
    /// The column that holds each node's parent
    #[arg(long, value_name = "COLUMN")]
    parent: Option<String>,
    /// A source or target column whose cells hold several names, each of which gets an edge
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    split_cells: Vec<String>,
    /// Link the names that share a cell of this column, such as a paper's authors, or a row of several columns
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    link_within: Vec<String>,
    /// With --link-within, count the rows that agree in this column as one
    #[arg(long, value_name = "COLUMN", requires = "link_within")]
    group_by: Option<String>,
    /// Make a tree from columns of levels, the top one first, or from one column of paths
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',', conflicts_with = "link_within")]
    tree_from: Vec<String>,
    /// What separates the names in a cell, or the parts of a path
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    separator: Option<String>,
    /// The word that stands for no node at an end of an edge, such as NA; '' makes every word a node
    #[arg(long, value_name = "WORD")]
    missing: Option<String>,
    /// Sources and targets are two kinds of node, even where their ids are equal
    #[arg(long)]
    two_mode: bool,
    /// Make one node of ids that differ only in capitals, spaces or Unicode form
    #[arg(long)]
    merge_ids: bool,
    /// Make one edge of those that join the same nodes, with all their times
    #[arg(long, value_name = "RULE")]
    merge_edges: Option<MergeRule>,
    /// The attribute to label nodes with
    #[arg(long, value_name = "COLUMN")]
    label: Option<String>,
    /// The edge attribute to use as weight, or none
    #[arg(long, value_name = "COLUMN")]
    weight: Option<String>,
    /// When nodes or edges exist: one attribute, START,END, or none
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    time: Vec<String>,
    /// Whether edges have a direction, whatever the file says
    #[arg(long)]
    direction: Option<Direction>,
    /// The format, whatever the name and content suggest
    #[arg(long)]
    format: Option<Format>,
    /// What a table's rows are
    #[arg(long)]
    shape: Option<TableShape>,
    /// Whether a table's first row names its columns
    #[arg(long, value_name = "yes|no", value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
    /// Lines to pass over at the top of a table
    #[arg(long, value_name = "N")]
    skip_lines: Option<usize>,
    /// The text encoding, such as utf-8, windows-1252 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// What separates a table's cells: one character, tab or space
    #[arg(long, value_name = "CHARACTER")]
    delimiter: Option<String>,
    /// The decimal mark, which settles 1,234
    #[arg(long)]
    decimal: Option<DecimalMark>,
    /// The order of day and month, which settles 01/02/2024
    #[arg(long)]
    date_order: Option<DateOrder>,
    /// Which sheet, graph, network or tree of a file that has several: a name, or a number from 1
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Pair an attribute with the column that holds its uncertainty; may be repeated
    #[arg(long, value_name = "ATTRIBUTE=COLUMN")]
    uncertainty: Vec<String>,
    /// Pair an attribute with the column that holds its confidence; may be repeated
    #[arg(long, value_name = "ATTRIBUTE=COLUMN")]
    confidence: Vec<String>,
    /// Add a node attribute computed from others, such as 'ratio=wealth/degree'; may be repeated
    #[arg(long, value_name = "NAME=EXPRESSION")]
    derive: Vec<String>,
    /// Add an edge attribute computed from others; may be repeated
    #[arg(long, value_name = "NAME=EXPRESSION")]
    derive_edge: Vec<String>,
    #[arg(skip)]
    guessed: Option<Guesses>,
    #[arg(skip)]
    is_trial: bool,
}

/// Converts both ways. A field that either side lacks, or that is not listed, does not compile.
macro_rules! same_fields {
    ($($field:ident),*) => {
        impl ReadFlags {
            fn of(options: ReadOptions) -> Self {
                Self { $($field: options.$field),* }
            }

            fn into_options(self) -> ReadOptions {
                ReadOptions { $($field: self.$field),* }
            }
        }
    };
}

same_fields! {
    nodes, columns, source, target, id, parent, label, weight, time, direction, format, shape, header, skip_lines,
    encoding, delimiter, decimal, date_order, sheet, uncertainty, confidence, derive, derive_edge, split_cells,
    link_within, group_by, tree_from, separator, missing, two_mode, merge_ids, merge_edges, guessed, is_trial
}

impl Args for ReadOptions {
    fn group_id() -> Option<clap::Id> {
        ReadFlags::group_id()
    }

    fn augment_args(command: Command) -> Command {
        ReadFlags::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        ReadFlags::augment_args_for_update(command)
    }
}

impl FromArgMatches for ReadOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        ReadFlags::from_arg_matches(matches).map(ReadFlags::into_options)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        let mut flags = ReadFlags::of(self.clone());
        flags.update_from_arg_matches(matches)?;
        // clap would turn off a switch that the update does not name.
        (flags.two_mode, flags.merge_ids) = (flags.two_mode || self.two_mode, flags.merge_ids || self.merge_ids);
        *self = flags.into_options().in_place_of(self);
        Ok(())
    }
}

#[cfg(test)]
impl ReadOptions {
    /// The options that these flags give.
    pub(crate) fn from_flags(flags: &str) -> Self {
        Self::from_arg_matches(&tests::matches(flags)).unwrap()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    pub(super) fn matches(flags: &str) -> ArgMatches {
        let command = ReadOptions::augment_args(Command::new("kinegraph").no_binary_name(true));
        command.try_get_matches_from(flags.split_whitespace()).unwrap()
    }

    #[test]
    fn an_update_changes_only_what_its_flags_name() {
        let mut options = ReadOptions::from_flags("--format tsv --decimal , --time start,end");
        options.update_from_arg_matches(&matches("--decimal dot --header no")).unwrap();
        let expected = ReadOptions {
            format: Some(Format::Csv),
            decimal: Some(DecimalMark::Point),
            time: vec!["start".into(), "end".into()],
            header: Some(false),
            ..ReadOptions::default()
        };
        assert_eq!(options, expected);
    }
}
