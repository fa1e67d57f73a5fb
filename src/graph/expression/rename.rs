//! Replaces the names in an expression's source, and leaves its texts, comments and spacing alone.

use super::Place;
use super::lexer::{Token, name_length, tokens};

/// `source` with each variable that `rename` gives a new name for replaced. Faulty source stays as it is.
pub(crate) fn renamed(source: &str, rename: impl Fn(&str) -> Option<String>) -> String {
    let (tokens, mut result) = (tokens(source).unwrap_or_default(), source.to_owned());
    // From the end, so that the places of the earlier names still hold.
    for pair in tokens.windows(2).rev() {
        if let [(Token::Name(name), place), (next, _)] = pair
            && *next != Token::Symbol("(")
            && let Some(new) = rename(name)
            && let start = offset(source, *place)
            && let Ok(length) = name_length(&source[start..])
        {
            result.replace_range(start..start + length, &spelled(&new));
        }
    }
    result
}

fn offset(source: &str, Place { line, column }: Place) -> usize {
    let line_start: usize = source.split_inclusive('\n').take(line - 1).map(str::len).sum();
    line_start + source[line_start..].chars().take(column - 1).map(char::len_utf8).sum::<usize>()
}

/// A name as it must be written to be read back.
fn spelled(name: &str) -> String {
    match tokens(name).as_deref() {
        Ok([(Token::Name(read), _), _]) if read == name => name.to_owned(),
        _ => format!("`{}`", name.replace('`', "``")),
    }
}

#[cfg(test)]
mod tests {
    use super::renamed;

    #[test]
    fn only_variables_are_renamed_and_they_are_quoted_where_needed() {
        let source = "größe + log > log(`log`) # log\n  and kind != 'log' or logs";
        let with = |new: &str| renamed(source, |name| (name == "log").then(|| new.to_owned()));
        assert_eq!(with("age"), "größe + age > log(age) # log\n  and kind != 'log' or logs");
        for (new, written) in [("net pay", "`net pay`"), ("or", "`or`"), ("2nd", "`2nd`"), ("a`b", "`a``b`")] {
            assert!(with(new).starts_with(&format!("größe + {written} > log({written}) #")), "{}", with(new));
        }
    }
}
