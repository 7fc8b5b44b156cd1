//! The examples, lessons and reference, as web/build/content.ts ships them.

use crate::glue;
use crate::json;
use gloo_net::http::Request;
use serde::Deserialize;
use serde::de::DeserializeOwned;

#[derive(Default, Deserialize)]
pub struct Catalog {
    pub examples: Vec<Entry>,
    pub lessons: Vec<Entry>,
}

#[derive(Deserialize)]
pub struct Entry {
    pub name: String,
    pub title: String,
    #[serde(default)]
    pub look_at: String,
}

impl Catalog {
    pub fn load() -> Self {
        json::read(&glue::catalog()).unwrap_or_default()
    }
}

#[derive(Deserialize)]
pub struct LessonFiles {
    pub lesson: String,
    pub exercise: String,
    pub start: String,
    pub solution: String,
}

const UNAVAILABLE: &str = "This could not be fetched. Check your connection, and reload.";

pub async fn fetch_text(name: &str) -> Result<String, String> {
    let response = Request::get(&format!("{}/{name}", glue::content_folder())).send().await;
    let response = response.ok().filter(|response| response.ok()).ok_or(UNAVAILABLE)?;
    response.text().await.map_err(|_| UNAVAILABLE.into())
}

pub async fn fetch_json<T: DeserializeOwned>(name: &str) -> Result<T, String> {
    json::read(&fetch_text(name).await?).ok_or_else(|| UNAVAILABLE.into())
}
