//! Builds the tree of an expression by precedence climbing.

use super::functions::{self, Function};
use super::lexer::Token;
use super::{Datum, Expression, Place, Variable};
use crate::Result;

/// Parsing and evaluating both recurse, so both are bounded.
const MOST_NESTING: usize = 64;
const MOST_HEIGHT: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) operation: Operation,
    pub(super) operands: Vec<Term>,
    pub(super) place: Place,
    height: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Constant(Datum<'static>),
    Variable(usize),
    Negate,
    Not,
    And,
    Or,
    Add,
    Arithmetic(fn(f64, f64) -> f64),
    /// Each comparison stands between two operands, as in `0 < a <= 1`.
    Compare(Vec<&'static str>),
    /// Whether the first operand equals any other.
    In,
    Call(&'static Function),
}

/// How tightly an operator holds its operands.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Any,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
}

pub(super) fn parse(mut tokens: Vec<(Token, Place)>) -> Result<Expression> {
    let end = tokens.pop().map_or(Place { line: 1, column: 1 }, |(_, place)| place);
    tokens.reverse();
    let mut parser = Parser { tokens, end, variables: Vec::new(), nesting: 0 };
    let root = parser.binding_above(Level::Any)?;
    match parser.next() {
        (Token::End, _) => Ok(Expression { root, variables: parser.variables }),
        (token, place) => Err(place.error(format!("expected an operator, found {}", token.describe()))),
    }
}

fn term(operation: Operation, operands: Vec<Term>, place: Place) -> Result<Term> {
    let height = 1 + operands.iter().map(|operand| operand.height).max().unwrap_or(0);
    if height > MOST_HEIGHT {
        return Err(place.error(format!("more than {MOST_HEIGHT} operations in a row")));
    }
    Ok(Term { operation, operands, place, height })
}

fn is_comparison(symbol: &str) -> bool {
    matches!(symbol, "<" | "<=" | ">" | ">=" | "==" | "!=")
}

fn binary(symbol: &str) -> Option<(Level, Operation)> {
    Some(match symbol {
        "or" => (Level::Or, Operation::Or),
        "and" => (Level::And, Operation::And),
        "in" | "not" => (Level::Comparison, Operation::In),
        "+" => (Level::Sum, Operation::Add),
        "-" => (Level::Sum, Operation::Arithmetic(|left, right| left - right)),
        "*" => (Level::Product, Operation::Arithmetic(|left, right| left * right)),
        "/" => (Level::Product, Operation::Arithmetic(|left, right| left / right)),
        "%" => (Level::Product, Operation::Arithmetic(f64::rem_euclid)),
        "^" => (Level::Power, Operation::Arithmetic(f64::powf)),
        _ if is_comparison(symbol) => (Level::Comparison, Operation::Compare(Vec::new())),
        _ => return None,
    })
}

struct Parser {
    /// What is still to read, last first.
    tokens: Vec<(Token, Place)>,
    end: Place,
    variables: Vec<Variable>,
    nesting: usize,
}

impl Parser {
    fn next(&mut self) -> (Token, Place) {
        self.tokens.pop().unwrap_or((Token::End, self.end))
    }

    fn symbol(&self) -> Option<&'static str> {
        match self.tokens.last() {
            Some((Token::Symbol(symbol), _)) => Some(symbol),
            _ => None,
        }
    }

    fn accept(&mut self, symbol: &str) -> bool {
        self.symbol() == Some(symbol) && self.tokens.pop().is_some()
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        match self.next() {
            (Token::Symbol(found), _) if found == symbol => Ok(()),
            (token, place) => Err(place.error(format!("expected `{symbol}`, found {}", token.describe()))),
        }
    }

    /// An operand and all following operators that hold more tightly than `floor`.
    fn binding_above(&mut self, floor: Level) -> Result<Term> {
        self.nesting += 1;
        if self.nesting > MOST_NESTING {
            return Err(self.next().1.error(format!("nested more than {MOST_NESTING} deep")));
        }
        let mut left = self.operand()?;
        while let Some((level, operation)) = self.symbol().and_then(binary).filter(|(level, _)| *level > floor) {
            left = match operation {
                Operation::Compare(_) => self.comparisons(left)?,
                Operation::In => self.membership(left)?,
                _ => {
                    let place = self.next().1;
                    // Powers group from the right.
                    let right = self.binding_above(if level == Level::Power { Level::Product } else { level })?;
                    term(operation, vec![left, right], place)?
                }
            };
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn comparisons(&mut self, first: Term) -> Result<Term> {
        let (place, mut operands, mut symbols) = (first.place, vec![first], Vec::new());
        while let Some(symbol) = self.symbol().filter(|symbol| is_comparison(symbol)) {
            self.next();
            symbols.push(symbol);
            operands.push(self.binding_above(Level::Comparison)?);
        }
        term(Operation::Compare(symbols), operands, place)
    }

    fn membership(&mut self, sought: Term) -> Result<Term> {
        let (place, is_negated) = (sought.place, self.accept("not"));
        self.expect("in")?;
        self.expect("(")?;
        let operands = std::iter::once(sought).chain(self.list()?).collect();
        let test = term(Operation::In, operands, place)?;
        if is_negated { term(Operation::Not, vec![test], place) } else { Ok(test) }
    }

    /// Terms between commas, and the closing bracket.
    fn list(&mut self) -> Result<Vec<Term>> {
        let mut terms = Vec::new();
        while !self.accept(")") {
            terms.push(self.binding_above(Level::Any)?);
            if !self.accept(",") {
                self.expect(")")?;
                break;
            }
        }
        Ok(terms)
    }

    fn operand(&mut self) -> Result<Term> {
        let (token, place) = self.next();
        let constant = |datum| term(Operation::Constant(datum), Vec::new(), place);
        match token {
            Token::Number(number) => constant(Datum::Number(number)),
            Token::Text(text) => constant(Datum::Text(text.into())),
            Token::Symbol("true") => constant(Datum::Boolean(true)),
            Token::Symbol("false") => constant(Datum::Boolean(false)),
            Token::Symbol("missing") => constant(Datum::Missing),
            Token::Symbol("not") => term(Operation::Not, vec![self.binding_above(Level::And)?], place),
            Token::Symbol("-") => term(Operation::Negate, vec![self.binding_above(Level::Product)?], place),
            Token::Symbol("+") => self.binding_above(Level::Product),
            Token::Symbol("(") => {
                let inner = self.binding_above(Level::Any)?;
                self.expect(")")?;
                Ok(inner)
            }
            Token::Name(name) if self.accept("(") => {
                let operands = self.list()?;
                let function = functions::find(&name, operands.len()).map_err(|error| place.locate(error))?;
                term(Operation::Call(function), operands, place)
            }
            Token::Name(name) => {
                let index = self.variables.iter().position(|known| known.name == name).unwrap_or_else(|| {
                    self.variables.push(Variable { name, place });
                    self.variables.len() - 1
                });
                term(Operation::Variable(index), Vec::new(), place)
            }
            other => Err(place.error(format!("expected a value, found {}", other.describe()))),
        }
    }
}
