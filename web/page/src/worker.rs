//! Asking a web worker.

use crate::glue;
use crate::json;
use cellwright_engine::Source;
use cellwright_protocol::{Gap, Request};
use gloo_file::futures::read_as_array_buffer;
use gloo_file::{Blob, File};
use gloo_timers::future::TimeoutFuture;
use js_sys::ArrayBuffer;
use leptos::prelude::*;
use serde::de::DeserializeOwned;
use std::fmt;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

const LARGE_ANSWER_BYTES: usize = 50_000;
/// More than the engine accepts, so it still refuses a larger file, which is never read whole.
const MOST_FILE_BYTES: u64 = 32 << 20;

/// Why a request has no answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// The engine's own sentence on what is wrong with the request.
    Refused(String),
    Stopped,
    Crashed(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(reason) => f.write_str(reason),
            Self::Stopped => f.write_str("Stopped."),
            Self::Crashed(detail) => write!(
                f,
                "The engine crashed or ran out of memory, and has been replaced. \
                 Your text is untouched. ({detail})"
            ),
        }
    }
}

/// States stored and moves tried by the request that is running.
pub type Counts = (u64, u64);

#[derive(Clone, Copy)]
pub struct Worker {
    engine: StoredValue<glue::Engine, LocalStorage>,
    /// `None` until a request has run for a noticeable time.
    pub progress: RwSignal<Option<Counts>>,
    /// The same for an optimiser's bounds.
    pub gap: RwSignal<Option<Gap>>,
}

impl Worker {
    pub fn new(name: &str) -> Self {
        let (progress, gap) = (RwSignal::new(None), RwSignal::new(None));
        let report = move |states: f64, moves: f64, bounds: Option<String>| {
            progress.set(Some((states as u64, moves as u64)));
            gap.set(bounds.and_then(|bounds| json::read(&bounds)));
        };
        let report = Closure::<dyn Fn(f64, f64, Option<String>)>::new(report).into_js_value();
        Self { engine: StoredValue::new_local(glue::Engine::new(name, report)), progress, gap }
    }

    pub fn engine(self) -> glue::Engine {
        self.engine.get_value()
    }

    /// Fails every request that is running or waiting, at once.
    pub fn stop(self) {
        self.engine().stop();
    }

    pub async fn ask<T: DeserializeOwned>(self, request: Request) -> Result<T, Failure> {
        Ok(self.ask_in_full(request).await?.0)
    }

    /// The answer, and the envelope that it came in.
    pub async fn ask_in_full<T: DeserializeOwned>(
        self,
        request: Request,
    ) -> Result<(T, glue::Answer), Failure> {
        self.answer(request, JsValue::UNDEFINED).await
    }

    /// The same, for a request that sends something ahead of its answer.
    pub async fn ask_watching<T: DeserializeOwned, Interim: DeserializeOwned>(
        self,
        request: Request,
        on_interim: impl Fn(Interim) + 'static,
    ) -> Result<(T, glue::Answer), Failure> {
        let read = move |text: String| json::read(&text).into_iter().for_each(&on_interim);
        self.answer(request, Closure::<dyn Fn(String)>::new(read).into_js_value()).await
    }

    async fn answer<T: DeserializeOwned>(
        self,
        request: Request,
        on_interim: JsValue,
    ) -> Result<(T, glue::Answer), Failure> {
        let answer = self.send(request, None, on_interim).await?;
        let text = answer.text();
        let value = parse(&text)?;
        if text.len() > LARGE_ANSWER_BYTES {
            // Reading it has taken a while, so the browser gets a turn before it is drawn.
            TimeoutFuture::new(0).await;
        }
        Ok((value, answer))
    }

    /// The answer as JSON, for a caller that reads it in more than one way.
    pub async fn ask_for_json(self, request: Request) -> Result<String, Failure> {
        Ok(self.send(request, None, JsValue::UNDEFINED).await?.text())
    }

    /// A file's text, in whichever encoding it was saved.
    pub async fn read(self, file: &File) -> Result<Source, Failure> {
        let bytes = read_as_array_buffer(&Blob::slice(file, 0, MOST_FILE_BYTES)).await.map_err(|_| {
            Failure::Refused("it cannot be read; if it is a folder, open the files in it".into())
        })?;
        parse(&self.send(Request::Read { name: file.name() }, Some(&bytes), JsValue::UNDEFINED).await?.text())
    }

    async fn send(
        self,
        request: Request,
        file: Option<&ArrayBuffer>,
        on_interim: JsValue,
    ) -> Result<glue::Answer, Failure> {
        let answer = JsFuture::from(self.engine().ask(&json::write(&request), file, on_interim)).await;
        self.progress.set(None);
        self.gap.set(None);
        let answer: glue::Answer = answer.map_err(|_| Failure::Stopped)?.unchecked_into();
        match answer.outcome().as_str() {
            "done" => Ok(answer),
            "refused" => Err(Failure::Refused(answer.text())),
            "stopped" => Err(Failure::Stopped),
            _ => Err(Failure::Crashed(answer.text())),
        }
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Failure> {
    json::read(text).ok_or_else(|| Failure::Crashed("its answer cannot be read".into()))
}

/// Tells the newest of several requests from those that it has overtaken.
#[derive(Clone, Copy)]
pub struct Tickets(StoredValue<u32>);

impl Tickets {
    pub fn new() -> Self {
        Self(StoredValue::new(0))
    }

    /// Voids all earlier tickets.
    pub fn take(self) -> Ticket {
        self.0.update_value(|latest| *latest = latest.wrapping_add(1));
        Ticket { latest: self.0, own: self.0.try_get_value() }
    }
}

#[derive(Clone, Copy)]
pub struct Ticket {
    latest: StoredValue<u32>,
    own: Option<u32>,
}

impl Ticket {
    /// False once a later ticket is taken, or the view that owns the tickets is gone.
    pub fn is_valid(self) -> bool {
        self.own.is_some() && self.latest.try_get_value() == self.own
    }
}
