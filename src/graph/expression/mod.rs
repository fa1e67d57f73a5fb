//! A small language for transfer functions, derived columns and filters.
//!
//! It has no loops, no assignment and no access to the machine, so an expression from someone else's scene always
//! ends. `docs/expressions.md` is its manual.

mod columns;
mod evaluate;
mod functions;
mod lexer;
mod parser;
mod rename;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use functions::parse_date;
pub(crate) use rename::renamed;
pub(crate) use value::Datum;

use crate::{Error, Result};
use parser::Term;

/// A parsed expression, such as `income > 50000 and party == "left"`.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    root: Term,
    variables: Vec<Variable>,
}

/// A name that an expression reads, and where it first does.
#[derive(Clone, Debug)]
struct Variable {
    name: String,
    place: Place,
}

/// A line and a column of the source, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
}

impl Place {
    fn locate(self, error: Error) -> Error {
        error.at_line(self.line).at_column(self.column)
    }

    fn error(self, cause: impl Into<String>) -> Error {
        self.locate(Error::usage(cause))
    }
}

impl Expression {
    /// Parses `source`. An error names the line, the column and the cause.
    pub fn parse(source: &str) -> Result<Self> {
        parser::parse(lexer::tokens(source)?)
    }

    /// Looks up each name that the expression reads, in the order of first use; a failure is reported where the name stands.
    pub fn bind<T>(&self, mut look_up: impl FnMut(&str) -> Result<T>) -> Result<Vec<T>> {
        let bind = |variable: &Variable| look_up(&variable.name).map_err(|error| variable.place.locate(error));
        self.variables.iter().map(bind).collect()
    }

    /// The value, given each variable's value by its index in [`variables`](Self::variables).
    pub fn evaluate<'a>(&'a self, variable: &dyn Fn(usize) -> Datum<'a>) -> Result<Datum<'a>> {
        evaluate::evaluate(&self.root, variable)
    }
}
