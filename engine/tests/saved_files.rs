//! Files as people save them give the same model, and the same positions.

use cellwright_engine::{Source, check};

const SOUND: &str =
    "// Größe – in µm\nsort Größe = {été, œuf}\ntask t(g: Größe)\nrecipe r { t(été) }\nmap t(_) { }\n";

fn encodings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let windows = |character| match character {
        '–' => 0x96,
        'œ' => 0x9C,
        other => u8::try_from(other).unwrap(),
    };
    vec![
        ("UTF-8", text.into()),
        ("UTF-8 with a mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16("\u{feff}", u16::to_le_bytes)),
        ("UTF-16BE", utf16("\u{feff}", u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16("", u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16("", u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(windows).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
    ]
}

fn positions(source: Source) -> Vec<(u32, u32)> {
    check(&[source], None)
        .diagnostics
        .iter()
        .map(|found| (found.location.line, found.location.column))
        .collect()
}

#[test]
fn every_encoding_gives_the_same_text() {
    for (name, bytes) in encodings(SOUND) {
        assert_eq!(Source::from_bytes("a.cw", &bytes).unwrap().text, SOUND, "{name}");
    }
}

#[test]
fn positions_count_characters_whatever_the_line_ends_and_blanks() {
    let broken = SOUND.replace("t(été)", "t(été); x");
    for text in [
        broken.replace('\n', "\r\n"),
        broken.replace('\n', "\r"),
        broken.replace(' ', "\t"),
        broken.replace(' ', "\u{a0}"),
    ] {
        assert_eq!(positions(Source::new("a.cw", &text)), [(4, 20)], "{text:?}");
    }
    let one_long_line = format!("/*{}*/ x", "é𝒳".repeat(5000));
    assert_eq!(positions(Source::new("a.cw", one_long_line)), [(1, 10_006)]);
}

#[test]
fn accents_may_be_composed_either_way() {
    let text = SOUND.replace("t(été)", "t(e\u{301}te\u{301})").replace("recipe r", "recipe cafe\u{301}");
    for name in ["café", "cafe\u{301}"] {
        assert_eq!(check(&[Source::new("a.cw", &text)], Some(name)).diagnostics, []);
    }
}

#[test]
fn a_stray_byte_in_utf8_spoils_nothing_else() {
    let bytes = [SOUND.as_bytes(), b"// 20 \xb0C"].concat();
    assert_eq!(Source::from_bytes("a.cw", &bytes).unwrap().text, format!("{SOUND}// 20 °C"));
}

#[test]
fn files_that_are_no_text_are_refused() {
    for bytes in [&b"PK\x03\x04\x14\0\0\0\x08\0\0\0"[..], b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"\xff\xfea\0b"] {
        assert_eq!(Source::from_bytes("a.cw", bytes).unwrap_err().message, "this file is not plain text");
    }
}
