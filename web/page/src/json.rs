//! JSON, through the browser's own parser, which makes the page much smaller than a parser of its own would.

use js_sys::{Array, JSON, Object, Reflect};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::UrlSearchParams;

pub fn write<T: Serialize + ?Sized>(value: &T) -> String {
    fn text(value: Option<JsValue>) -> String {
        value.and_then(|value| JSON::stringify(&value).ok()?.as_string()).unwrap_or_default()
    }
    text(value.serialize(&Serializer::json_compatible()).ok())
}

pub fn read<T: DeserializeOwned>(text: &str) -> Option<T> {
    serde_wasm_bindgen::from_value(JSON::parse(text).ok()?).ok()
}

/// The fields in which a struct differs from its default, as a query string. Each value is JSON, except that
/// a string goes without quotes where it cannot be taken for JSON.
pub fn write_query<T: Serialize + Default>(value: &T) -> Option<String> {
    let (own, usual) = (JSON::parse(&write(value)).ok()?, JSON::parse(&write(&T::default())).ok()?);
    let text = |value: &JsValue| JSON::stringify(value).ok()?.as_string();
    let query = UrlSearchParams::new().ok()?;
    for key in Object::keys(own.unchecked_ref::<Object>()) {
        let field = Reflect::get(&own, &key).ok()?;
        if text(&field) != text(&Reflect::get(&usual, &key).ok()?) {
            let bare = field.as_string().filter(|bare| JSON::parse(bare).is_err());
            query.append(&key.as_string()?, &bare.or_else(|| text(&field))?);
        }
    }
    query.to_string().as_string()
}

pub fn read_query<T: DeserializeOwned>(query: &str) -> Option<T> {
    let fields = Object::new();
    for pair in Array::from(&UrlSearchParams::new_with_str(query).ok()?.into()) {
        let pair: Array = pair.unchecked_into();
        let value = JSON::parse(&pair.get(1).as_string()?).unwrap_or_else(|_| pair.get(1));
        Reflect::set(&fields, &pair.get(0), &value).ok()?;
    }
    serde_wasm_bindgen::from_value(fields.into()).ok()
}
