//! Walks an expression's tree. A missing operand gives a missing result, unless the others decide it.

use std::borrow::Cow;

use super::Datum;
use super::functions::Body;
use super::parser::{Operation, Term};
use crate::Result;

type Variables<'a, 'b> = &'b dyn Fn(usize) -> Datum<'a>;

pub(super) fn evaluate<'a>(term: &'a Term, variables: Variables<'a, '_>) -> Result<Datum<'a>> {
    let operand = |index: usize| evaluate(&term.operands[index], variables);
    Ok(match &term.operation {
        Operation::Constant(Datum::Text(text)) => Datum::Text(Cow::Borrowed(text)),
        Operation::Constant(datum) => datum.clone(),
        Operation::Variable(index) => variables(*index),
        Operation::Negate => number(&term.operands[0], variables)?.map_or(Datum::Missing, |x| Datum::Number(0.0 - x)),
        Operation::Not => truth(&term.operands[0], variables)?.map(|truth| !truth).into(),
        Operation::And => decide(false, term.operands.iter().map(|operand| truth(operand, variables)))?,
        Operation::Or => decide(true, term.operands.iter().map(|operand| truth(operand, variables)))?,
        Operation::Add => match (operand(0)?, operand(1)?) {
            (Datum::Text(left), Datum::Text(right)) => Datum::Text((left.into_owned() + &right).into()),
            (left, right) => arithmetic(term, &left, &right, |left, right| left + right)?,
        },
        Operation::Arithmetic(apply) => arithmetic(term, &operand(0)?, &operand(1)?, *apply)?,
        Operation::Compare(symbols) => {
            let mut left = operand(0)?;
            let outcomes = symbols.iter().enumerate().map(|(index, symbol)| {
                let previous = std::mem::replace(&mut left, operand(index + 1)?);
                compare(symbol, &previous, &left).map_err(|error| term.place.locate(error))
            });
            decide(false, outcomes)?
        }
        Operation::In => {
            let sought = operand(0)?;
            decide(true, (1..term.operands.len()).map(|index| Ok(sought.equals(&operand(index)?))))?
        }
        Operation::Call(function) => call(term, &function.body, variables)?,
    })
}

fn number<'a>(term: &'a Term, variables: Variables<'a, '_>) -> Result<Option<f64>> {
    evaluate(term, variables)?.number().map_err(|error| term.place.locate(error))
}

fn truth<'a>(term: &'a Term, variables: Variables<'a, '_>) -> Result<Option<bool>> {
    evaluate(term, variables)?.truth().map_err(|error| term.place.locate(error))
}

fn arithmetic(term: &Term, left: &Datum, right: &Datum, apply: fn(f64, f64) -> f64) -> Result<Datum<'static>> {
    let left = left.number().map_err(|error| term.operands[0].place.locate(error))?;
    let right = right.number().map_err(|error| term.operands[1].place.locate(error))?;
    Ok(left.zip(right).map_or(Datum::Missing, |(left, right)| Datum::finite(apply(left, right))))
}

/// Three-valued logic: the first `decisive` outcome settles it, and otherwise a missing one leaves it open.
fn decide(decisive: bool, outcomes: impl Iterator<Item = Result<Option<bool>>>) -> Result<Datum<'static>> {
    let mut result = Datum::Boolean(!decisive);
    for outcome in outcomes {
        match outcome? {
            Some(truth) if truth == decisive => return Ok(Datum::Boolean(decisive)),
            Some(_) => {}
            None => result = Datum::Missing,
        }
    }
    Ok(result)
}

fn compare(symbol: &str, left: &Datum, right: &Datum) -> Result<Option<bool>> {
    Ok(match symbol {
        "==" => left.equals(right),
        "!=" => left.equals(right).map(|equal| !equal),
        "<" => left.order(right)?.map(|order| order.is_lt()),
        "<=" => left.order(right)?.map(|order| order.is_le()),
        ">" => left.order(right)?.map(|order| order.is_gt()),
        _ => left.order(right)?.map(|order| order.is_ge()),
    })
}

fn call<'a>(term: &'a Term, body: &Body, variables: Variables<'a, '_>) -> Result<Datum<'a>> {
    let mut values = term.operands.iter().map(|operand| evaluate(operand, variables));
    match body {
        Body::If => match truth(&term.operands[0], variables)? {
            Some(holds) => evaluate(&term.operands[if holds { 1 } else { 2 }], variables),
            None => Ok(Datum::Missing),
        },
        Body::Coalesce => values.find(|value| !matches!(value, Ok(Datum::Missing))).unwrap_or(Ok(Datum::Missing)),
        Body::IsMissing => Ok(Datum::Boolean(evaluate(&term.operands[0], variables)? == Datum::Missing)),
        Body::Numbers(apply) => {
            let numbers = term.operands.iter().map(|operand| number(operand, variables));
            let numbers: Option<Vec<f64>> = numbers.collect::<Result<_>>()?;
            Ok(numbers.map_or(Datum::Missing, |numbers| Datum::finite(apply(&numbers))))
        }
        Body::Texts(apply) => {
            let texts: Option<Vec<Cow<str>>> = values.map(|value| Ok(value?.into_text())).collect::<Result<_>>()?;
            let Some(texts) = texts else { return Ok(Datum::Missing) };
            apply(&texts.iter().map(AsRef::as_ref).collect::<Vec<_>>()).map_err(|error| term.place.locate(error))
        }
    }
}
