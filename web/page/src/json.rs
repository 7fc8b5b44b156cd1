//! JSON, through the browser's own parser, which makes the page much smaller than a parser of its own would.

use js_sys::JSON;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsValue;

pub fn write<T: Serialize + ?Sized>(value: &T) -> String {
    fn text(value: Option<JsValue>) -> String {
        value.and_then(|value| JSON::stringify(&value).ok()?.as_string()).unwrap_or_default()
    }
    text(value.serialize(&Serializer::json_compatible()).ok())
}

pub fn read<T: DeserializeOwned>(text: &str) -> Option<T> {
    serde_wasm_bindgen::from_value(JSON::parse(text).ok()?).ok()
}
