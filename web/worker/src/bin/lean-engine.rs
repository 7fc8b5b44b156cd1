use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn answer(request: &str) -> Result<Option<String>, String> {
    cellwright_worker::answer_lean(request).transpose()
}

fn main() {
    console_error_panic_hook::set_once();
}
