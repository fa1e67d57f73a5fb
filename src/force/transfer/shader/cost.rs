//! Proves that a shader ends soon: every loop counts between constants, and all the work is below a limit.

use naga::{BinaryOperator, Block, Expression, Function, Handle, Literal, LocalVariable, Module, Span, Statement};

/// Operations for one pair of values, with loops unrolled and calls inlined. Below the 65,535 turns after which
/// some drivers stop a loop silently.
const MOST_OPERATIONS: u64 = 50_000;
/// Counters stay far from wrapping round.
const LARGEST_COUNT: i64 = 1 << 24;

const UNBOUNDED: &str =
    "this loop might never end; count between constants, as in `for (var i = 0; i < 8; i++)`, and leave `i` alone";
const TOO_LONG: &str = "this takes more than 50,000 operations for each pair of values";

type CostResult<T> = Result<T, (Span, &'static str)>;
type Counter = Handle<LocalVariable>;

pub(super) fn check(module: &Module) -> CostResult<()> {
    // A valid module lists each function after all that it calls.
    let mut costs = Vec::new();
    for (_, function) in module.functions.iter() {
        let cost = CostCounter { module, function, costs: &costs }.block(&function.body)?;
        costs.push(cost);
    }
    Ok(())
}

struct CostCounter<'a> {
    module: &'a Module,
    function: &'a Function,
    /// The cost of each earlier function.
    costs: &'a [u64],
}

fn inner_blocks(statement: &Statement) -> Vec<&Block> {
    match statement {
        Statement::Block(block) => vec![block],
        Statement::If { accept, reject, .. } => vec![accept, reject],
        Statement::Switch { cases, .. } => cases.iter().map(|case| &case.body).collect(),
        Statement::Loop { body, continuing, .. } => vec![body, continuing],
        _ => Vec::new(),
    }
}

/// The statements that do something, leaving out those that only evaluate.
fn actions(block: &Block) -> impl Iterator<Item = &Statement> {
    block.iter().filter(|statement| !matches!(statement, Statement::Emit(_)))
}

impl CostCounter<'_> {
    fn block(&self, block: &Block) -> CostResult<u64> {
        let mut total = 0;
        for (statement, &span) in block.span_iter() {
            let inner = inner_blocks(statement).into_iter().map(|block| self.block(block)).sum::<CostResult<u64>>()?;
            total += match statement {
                Statement::Emit(range) => range.clone().count() as u64,
                Statement::Call { function, .. } => 1 + self.costs.get(function.index()).unwrap_or(&MOST_OPERATIONS),
                Statement::Loop { body, continuing, .. } => {
                    self.most_iterations(body, continuing).ok_or((span, UNBOUNDED))? * inner
                }
                _ => 1 + inner,
            };
            if total > MOST_OPERATIONS {
                return Err((span, TOO_LONG));
            }
        }
        Ok(total)
    }

    /// The most times that a `for` loop's body can start, if that can be known.
    fn most_iterations(&self, body: &Block, continuing: &Block) -> Option<u64> {
        let Statement::If { condition, reject, .. } = actions(body).next()? else { return None };
        let (counter, comparison, bound) = self.counter_with_constant(*condition, body)?;
        let [&Statement::Store { pointer, value }] = actions(continuing).collect::<Vec<_>>()[..] else { return None };
        let (stepped, operator, amount) = self.counter_with_constant(value, continuing)?;
        let direction = match (comparison, operator) {
            (BinaryOperator::Less | BinaryOperator::LessEqual, BinaryOperator::Add) => 1,
            (BinaryOperator::Greater | BinaryOperator::GreaterEqual, BinaryOperator::Subtract) => -1,
            _ => return None,
        };
        let is_unsigned = self.module.types[self.function.local_variables[counter].ty].inner.scalar_kind()
            == Some(naga::ScalarKind::Uint);
        let last_inside = if comparison == BinaryOperator::Greater { bound + 1 } else { bound };
        let wraps_below_zero = is_unsigned && direction < 0 && last_inside < amount;
        let counts = stepped == counter && self.variable(pointer) == Some(counter) && amount > 0;
        let leaves = matches!(reject[..], [Statement::Break]);
        if !counts || !leaves || wraps_below_zero || !self.writes(body, counter).is_empty() {
            return None;
        }
        let first = self.function.local_variables[counter].init.map_or(Some(0), |init| self.constant(init));
        let restarts = self.writes(&self.function.body, counter).into_iter().filter(|&write| write != Some(value));
        let starts = restarts.map(|write| self.constant(write?)).chain([first]).collect::<Option<Vec<_>>>()?;
        let distance = starts.into_iter().map(|start| (bound - start) * direction).fold(0, i64::max);
        Some((distance / amount + 1) as u64)
    }

    /// The parts of an expression such as `i < 8` or `i + 1`, whose `i` is read afresh in `block`.
    fn counter_with_constant(
        &self,
        whole: Handle<Expression>,
        block: &Block,
    ) -> Option<(Counter, BinaryOperator, i64)> {
        let Expression::Binary { op, left, right } = self.function.expressions[whole] else { return None };
        let Expression::Load { pointer } = self.function.expressions[left] else { return None };
        let reads = |statement: &Statement| matches!(statement, Statement::Emit(range) if range.clone().any(|emitted| emitted == left));
        block.iter().any(reads).then_some((self.variable(pointer)?, op, self.constant(right)?))
    }

    fn variable(&self, pointer: Handle<Expression>) -> Option<Counter> {
        match self.function.expressions[pointer] {
            Expression::LocalVariable(variable) => Some(variable),
            _ => None,
        }
    }

    fn constant(&self, expression: Handle<Expression>) -> Option<i64> {
        let expression = match &self.function.expressions[expression] {
            Expression::Constant(constant) => &self.module.global_expressions[self.module.constants[*constant].init],
            other => other,
        };
        let number = match *expression {
            Expression::Literal(Literal::I32(number)) => i64::from(number),
            Expression::Literal(Literal::U32(number)) => i64::from(number),
            _ => return None,
        };
        (number.abs() <= LARGEST_COUNT).then_some(number)
    }

    /// What `block` stores in `counter`; `None` where a called function could store anything.
    fn writes(&self, block: &Block, counter: Counter) -> Vec<Option<Handle<Expression>>> {
        let is_counter = |pointer: &Handle<Expression>| self.variable(*pointer) == Some(counter);
        let writes = |statement: &Statement| match statement {
            Statement::Store { pointer, value } if is_counter(pointer) => vec![Some(*value)],
            Statement::Call { arguments, .. } if arguments.iter().any(is_counter) => vec![None],
            _ => inner_blocks(statement).into_iter().flat_map(|block| self.writes(block, counter)).collect(),
        };
        block.iter().flat_map(writes).collect()
    }
}
