//! Text from bytes. A general decoder would add its tables for dozens of encodings to the page's download.

use crate::diagnostic::{Diagnostic, too_large};
use crate::source::Source;

impl Source {
    /// A file from its bytes, saved as UTF-8, UTF-16 or Windows-1252. Every line end becomes `\n`.
    pub fn from_bytes(name: impl Into<String>, bytes: &[u8]) -> Result<Self, Box<Diagnostic>> {
        let name = name.into();
        if bytes.len() > Self::MAX_BYTES {
            return Err(Box::new(too_large(&name)));
        }
        match decode(bytes) {
            Some(text) => Ok(Self::new(name, text.replace("\r\n", "\n").replace('\r', "\n"))),
            None => Err(Box::new(
                Diagnostic::in_file(name, "this file is not plain text")
                    .with_hint("save the model as plain text, in UTF-8"),
            )),
        }
    }
}

/// What Windows-1252 has from 0x80 to 0x9F. Elsewhere a byte is its own code point.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// The text without its byte-order mark, or `None` for bytes that are no text.
pub(crate) fn decode(bytes: &[u8]) -> Option<String> {
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ if bytes.contains(&0) => unmarked_utf16(bytes)?,
        _ => eight_bit(bytes),
    };
    (!text.contains('\0')).then_some(text)
}

/// A few stray bytes, pasted into UTF-8, must not garble the rest. Windows-1252 seldom looks like UTF-8.
fn eight_bit(bytes: &[u8]) -> String {
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let sound =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|character| !character.is_ascii());
    if sound.take(stray).count() < stray {
        return bytes.iter().map(windows_1252).collect();
    }
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(windows_1252)))
        .collect()
}

/// Keywords and spaces are ASCII, so the high bytes are the ones that are often zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<String> {
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 16 < bytes.len() {
        return None;
    }
    utf16(bytes, if odd > even { u16::from_le_bytes } else { u16::from_be_bytes })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(Result::ok).collect()
}

fn windows_1252(&byte: &u8) -> char {
    match byte {
        0x80..0xA0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}
