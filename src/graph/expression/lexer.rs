//! Cuts an expression's source into tokens.

use super::Place;
use crate::Result;

const MOST_BYTES: usize = 65_536;

/// Spellings and the symbols they stand for; longer ones come first.
const SYMBOLS: [(&str, &str); 21] = [
    ("<=", "<="),
    (">=", ">="),
    ("==", "=="),
    ("!=", "!="),
    ("<>", "!="),
    ("&&", "and"),
    ("||", "or"),
    ("**", "^"),
    ("=", "=="),
    ("!", "not"),
    ("<", "<"),
    (">", ">"),
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
    ("/", "/"),
    ("%", "%"),
    ("^", "^"),
    ("(", "("),
    (")", ")"),
    (",", ","),
];
const KEYWORDS: [&str; 7] = ["and", "or", "not", "in", "true", "false", "missing"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(f64),
    Text(String),
    Name(String),
    /// An operator, a bracket, a comma or a keyword.
    Symbol(&'static str),
    End,
}

impl Token {
    pub(super) fn describe(&self) -> String {
        match self {
            Self::Number(number) => format!("`{number}`"),
            Self::Text(text) => format!("the text {text:?}"),
            Self::Name(name) => format!("`{name}`"),
            Self::Symbol(symbol) => format!("`{symbol}`"),
            Self::End => "the end".into(),
        }
    }
}

/// Every token with its place. The last is [`Token::End`].
pub(super) fn tokens(source: &str) -> Result<Vec<(Token, Place)>> {
    let mut lexer = Lexer { rest: source, place: Place { line: 1, column: 1 } };
    if source.len() > MOST_BYTES {
        return Err(lexer.place.error(format!("an expression may have at most {MOST_BYTES} bytes")));
    }
    let mut tokens = Vec::new();
    loop {
        lexer.take_while(char::is_whitespace);
        let place = lexer.place;
        let token = match lexer.peek() {
            None => {
                tokens.push((Token::End, place));
                return Ok(tokens);
            }
            Some('#') => {
                lexer.take_while(|letter| letter != '\n');
                continue;
            }
            Some(quote @ ('"' | '\'')) => Token::Text(lexer.quoted(quote)?),
            Some(first) if first.is_ascii_digit() || first == '.' => lexer.number()?,
            Some(first) if first == '`' || is_word(first) => lexer.name()?,
            Some(first) => {
                let known = SYMBOLS.iter().find(|(spelling, _)| lexer.rest.starts_with(spelling));
                let (spelling, symbol) = known.ok_or_else(|| place.error(format!("unexpected `{first}`")))?;
                lexer.take(spelling.len());
                Token::Symbol(symbol)
            }
        };
        tokens.push((token, place));
    }
}

/// The length in bytes of the name that `source` begins with.
pub(super) fn name_length(source: &str) -> Result<usize> {
    let mut lexer = Lexer { rest: source, place: Place { line: 1, column: 1 } };
    lexer.name().map(|_| source.len() - lexer.rest.len())
}

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

struct Lexer<'a> {
    rest: &'a str,
    place: Place,
}

impl<'a> Lexer<'a> {
    fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        for letter in taken.chars() {
            self.place = match letter {
                '\n' => Place { line: self.place.line + 1, column: 1 },
                _ => Place { column: self.place.column + 1, ..self.place },
            };
        }
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        self.take(self.rest.find(|letter| !wanted(letter)).unwrap_or(self.rest.len()))
    }

    fn number(&mut self) -> Result<Token> {
        let (place, mut previous) = (self.place, ' ');
        let text = self.take_while(|letter| {
            let signs_exponent = matches!(letter, '+' | '-') && matches!(previous, 'e' | 'E');
            previous = letter;
            is_word(letter) || letter == '.' || signs_exponent
        });
        match text.replace('_', "").parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(Token::Number(number)),
            _ => Err(place.error(format!("`{text}` is not a number; put back quotes round a name that starts so"))),
        }
    }

    /// What stands between two `quote`s. A doubled quote stands for itself.
    fn quoted(&mut self, quote: char) -> Result<String> {
        let (place, mut text) = (self.place, String::new());
        loop {
            self.take(1);
            text += self.take_while(|letter| letter != quote);
            if self.rest.is_empty() {
                return Err(place.error(format!("this {quote} is never closed")));
            }
            self.take(1);
            if self.peek() != Some(quote) {
                return Ok(text);
            }
            text.push(quote);
        }
    }

    /// Words and back-quoted parts, joined by dots.
    fn name(&mut self) -> Result<Token> {
        let (mut name, mut is_quoted) = (String::new(), false);
        loop {
            if self.peek() == Some('`') {
                name += &self.quoted('`')?;
                is_quoted = true;
            } else {
                name += self.take_while(is_word);
            }
            if self.peek() != Some('.') {
                break;
            }
            name += self.take(1);
        }
        let keyword = KEYWORDS.iter().find(|keyword| !is_quoted && keyword.eq_ignore_ascii_case(&name));
        Ok(keyword.map_or(Token::Name(name), |keyword| Token::Symbol(keyword)))
    }
}
