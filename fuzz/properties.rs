//! What must hold for any input. Each function panics if it does not, and tells whether the input was accepted.

use cellwright_engine::playground::{editor, link};
use cellwright_engine::{Controller, Severity, Source, check};

/// There is either a model or an error, every position is in the text, and the editor's services cope.
pub fn model(bytes: &[u8]) -> bool {
    let Ok(source) = Source::from_bytes("a.cw", bytes) else { return false };
    let sources = [source];
    let checked = check(&sources, None);
    let has_error = checked.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
    assert_eq!(checked.model.is_none(), has_error);

    let text = &sources[0].text;
    let widths: Vec<_> = text.split('\n').map(|line| line.chars().count() as u32).collect();
    for diagnostic in &checked.diagnostics {
        for place in diagnostic.fixes.iter().map(|fix| &fix.location).chain([&diagnostic.location]) {
            let (start, end) = ((place.line, place.column), (place.end_line, place.end_column));
            assert!(start <= end, "{diagnostic:?}");
            for (line, column) in [start, end] {
                assert!((1..=widths[line as usize - 1] + 1).contains(&column), "{diagnostic:?}");
            }
        }
    }

    let stretches = editor::highlight(&sources, 0);
    assert!(stretches.windows(2).all(|pair| pair[0].to <= pair[1].from));
    let offset = stretches.get(stretches.len() / 2).map_or(0, |middle| middle.to);
    editor::complete(&sources, 0, offset);
    assert!(editor::hover(&sources, 0, offset).is_none_or(|hover| (hover.from..=hover.to).contains(&offset)));
    !has_error
}

/// A controller that loads can be run, shown and saved again.
pub fn controller(bytes: &[u8]) -> bool {
    let Ok(controller) = Controller::from_json(&String::from_utf8_lossy(bytes)) else { return false };
    controller.simulate(1).take(12).for_each(drop);
    controller.plan(20);
    controller.start().options();
    assert!(Controller::from_json(&controller.to_json()).is_ok());
    true
}

/// What a link holds can be made into a link again.
pub fn link(bytes: &[u8]) -> bool {
    let Ok(contents) = link::decode(&String::from_utf8_lossy(bytes)) else { return false };
    assert_eq!(
        link::decode(&link::encode(&contents)).ok().map(|again| again["files"].clone()),
        Some(contents["files"].clone())
    );
    true
}
