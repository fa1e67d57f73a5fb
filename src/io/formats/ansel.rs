//! ANSEL, the character set of older GEDCOM files, whose accents come before their letters.

use unicode_normalization::UnicodeNormalization;

/// The decoder hands over a byte above 127 as this much more than itself, among the characters for private use.
const OFFSET: u32 = 0xf700;
/// From 0xA1 on.
const LETTERS: &str = "ŁØĐÞÆŒʹ·♭®±ƠƯʼ\u{fffd}ʻłøđþæœʺı£ð\u{fffd}ơư□■°ℓ℗©♯¿¡ß€\u{fffd}\u{fffd}\u{fffd}\u{fffd}eoß";
/// From 0xE0 on.
const ACCENTS: &str = "\u{309}\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30c}\u{30a}\u{fe20}\u{fe21}\u{315}\
    \u{30b}\u{310}\u{327}\u{328}\u{323}\u{324}\u{325}\u{333}\u{332}\u{326}\u{31c}\u{32e}\u{fe22}\u{fe23}\u{338}\u{fffd}\u{313}";

/// Text in any other encoding only has its accents composed.
pub(super) fn decoded(text: &str) -> String {
    let (mut letters, mut accents) = (Vec::new(), Vec::new());
    for letter in text.chars() {
        let letter = match u32::from(letter).wrapping_sub(OFFSET) as usize {
            byte @ 0xe0..=0xff => {
                accents.extend(ACCENTS.chars().nth(byte - 0xe0));
                continue;
            }
            byte @ 0x80..0xe0 => LETTERS.chars().nth(byte.wrapping_sub(0xa1)).unwrap_or(char::REPLACEMENT_CHARACTER),
            _ => letter,
        };
        letters.push(letter);
        letters.append(&mut accents);
    }
    letters.into_iter().nfc().collect()
}
