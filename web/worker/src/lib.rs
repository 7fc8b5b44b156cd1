//! The engine, as web/glue/workers/engine.ts calls it.
//!
//! It is built twice. `lean-engine` is small, and answers only what a first look at a model needs.
//! `full-engine` is fast, answers everything, and takes over once the page has fetched it.

mod anytime;
mod budgets;
mod first_look;
mod packing;
mod rest;
mod service;

use cellwright_protocol::Request;
use service::{Reply, Service};
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

thread_local! {
    static SERVICE: RefCell<Service> = RefCell::default();
}

fn read(request: &str) -> Result<Request, String> {
    serde_json::from_str(request).map_err(|error| format!("The request cannot be read: {error}"))
}

/// `None` if the request needs the full engine.
pub fn answer_lean(request: &str) -> Option<Reply> {
    match read(request) {
        Ok(request) => SERVICE.with_borrow_mut(|service| first_look::answer(service, &request)),
        Err(fault) => Some(Err(fault)),
    }
}

pub fn answer_in_full(request: &str, file: &[u8]) -> Reply {
    let request = read(request)?;
    SERVICE.with_borrow_mut(|service| {
        first_look::answer(service, &request).unwrap_or_else(|| rest::answer(service, request, file))
    })
}

/// The bulk data of the last answer.
#[wasm_bindgen(js_name = takeNumbers)]
pub fn take_numbers() -> Vec<i32> {
    SERVICE.with_borrow_mut(|service| std::mem::take(&mut service.numbers))
}
