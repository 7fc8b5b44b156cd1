//! The TypeScript in web/glue, as Rust sees it.

mod browser;

pub use browser::{copy_text, download, files_of, focus_later, pick_files};

use wasm_bindgen::prelude::*;
use web_sys::Element;

#[wasm_bindgen(raw_module = "cellwright:glue")]
extern "C" {
    pub fn catalog() -> String;
    #[wasm_bindgen(js_name = contentFolder)]
    pub fn content_folder() -> String;
    #[wasm_bindgen(js_name = watchWidth)]
    pub fn watch_width(element: &Element, on_width: JsValue);
    #[wasm_bindgen(js_name = scrollAcross)]
    pub fn scroll_across(element: &Element, from: f64, to: f64);
    #[wasm_bindgen(js_name = glideTokens)]
    pub fn glide_tokens(floor: &Element);
    #[wasm_bindgen(js_name = routeLinks)]
    pub fn route_links(grid: &Element);
    #[wasm_bindgen(js_name = showMarkdown)]
    pub fn show_markdown(element: &Element, markdown: &str, engine: &Engine);
    #[wasm_bindgen(js_name = workOffline)]
    pub fn work_offline(on_new_version: JsValue);

    #[derive(Clone)]
    pub type Engine;
    #[wasm_bindgen(constructor)]
    pub fn new(name: &str, on_progress: JsValue) -> Engine;
    #[wasm_bindgen(method)]
    pub fn start(this: &Engine);
    #[wasm_bindgen(method)]
    pub fn ask(
        this: &Engine,
        request: &str,
        file: Option<&js_sys::ArrayBuffer>,
        on_interim: JsValue,
    ) -> js_sys::Promise;
    #[wasm_bindgen(method)]
    pub fn stop(this: &Engine);

    pub type Answer;
    #[wasm_bindgen(method, getter)]
    pub fn outcome(this: &Answer) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn text(this: &Answer) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn numbers(this: &Answer) -> JsValue;
    #[wasm_bindgen(method, getter)]
    pub fn milliseconds(this: &Answer) -> f64;

    #[derive(Clone)]
    pub type Editor;
    #[wasm_bindgen(constructor)]
    pub fn new(parent: &Element, engine: &Engine, on_edit: JsValue, on_switch: JsValue) -> Editor;
    #[wasm_bindgen(method)]
    pub fn show(this: &Editor, opening: u32, files: &str, active: usize);
    #[wasm_bindgen(method, js_name = setDiagnostics)]
    pub fn set_diagnostics(this: &Editor, diagnostics: &str);
    #[wasm_bindgen(method, js_name = setMarks)]
    pub fn set_marks(this: &Editor, marks: &str, follow: bool);
    #[wasm_bindgen(method)]
    pub fn reveal(this: &Editor, location: &str);
    #[wasm_bindgen(method, js_name = applyFix)]
    pub fn apply_fix(this: &Editor, fix: &str);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &Editor);

    #[derive(Clone)]
    pub type Viewport;
    #[wasm_bindgen(constructor)]
    pub fn new(element: &Element) -> Viewport;
    #[wasm_bindgen(method)]
    pub fn fit(this: &Viewport, width: i32, height: i32, least_scale: f64);
    #[wasm_bindgen(method)]
    pub fn reach(this: &Viewport, x: i32, y: i32);
    #[wasm_bindgen(method)]
    pub fn zoom(this: &Viewport, factor: f64);

    #[derive(Clone)]
    pub type Overview;
    #[wasm_bindgen(constructor)]
    pub fn new(canvas: &Element, on_select: JsValue) -> Overview;
    #[wasm_bindgen(method)]
    pub fn load(this: &Overview, answer: &str, numbers: &JsValue);
    #[wasm_bindgen(method, js_name = setOverlay)]
    pub fn set_overlay(this: &Overview, overlay: &str);
    #[wasm_bindgen(method)]
    pub fn fit(this: &Overview);
    #[wasm_bindgen(method)]
    pub fn zoom(this: &Overview, factor: f64);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &Overview);

    #[derive(Clone)]
    pub type Gantt;
    #[wasm_bindgen(constructor)]
    pub fn new(canvas: &Element, on_select: JsValue) -> Gantt;
    #[wasm_bindgen(method)]
    pub fn load(this: &Gantt, drawing: &str);
    #[wasm_bindgen(method, js_name = setOverlay)]
    pub fn set_overlay(this: &Gantt, overlay: &str);
    #[wasm_bindgen(method)]
    pub fn fit(this: &Gantt);
    #[wasm_bindgen(method)]
    pub fn zoom(this: &Gantt, factor: f64);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &Gantt);
}

/// A JavaScript function that takes a count or an index.
pub fn on_number(handle: impl Fn(u32) + 'static) -> JsValue {
    Closure::<dyn Fn(u32)>::new(handle).into_js_value()
}
