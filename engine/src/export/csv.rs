//! CSV that is safe to open in a spreadsheet.

/// A file's first line. Without the byte-order mark, Excel reads UTF-8 as the system's legacy encoding.
pub fn header(columns: &str) -> String {
    format!("\u{feff}{columns}\r\n")
}

pub fn yes_or_no(yes: bool) -> &'static str {
    if yes { "yes" } else { "no" }
}

/// A field of the user's text. An apostrophe goes before whatever could start a formula, also after a
/// semicolon, at which spreadsheets in many locales split a line whatever the quotes say.
pub fn text(text: &str) -> String {
    let mut field = String::new();
    let mut could_start_cell = true;
    for character in text.chars().map(|character| if character.is_control() { ' ' } else { character }) {
        if could_start_cell && "=+-@＝＋－＠".contains(character) {
            field.push('\'');
        }
        could_start_cell =
            character == ';' || (could_start_cell && (character.is_whitespace() || character == '"'));
        field.push(character);
    }
    if field.contains([',', ';', '"']) { format!("\"{}\"", field.replace('"', "\"\"")) } else { field }
}
