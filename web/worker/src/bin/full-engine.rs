use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn answer(request: &str, file: &[u8]) -> Result<String, String> {
    cellwright_worker::answer_in_full(request, file)
}

fn main() {
    console_error_panic_hook::set_once();
}
