//! The open lesson, and the visitor's progress.

use super::App;
use super::navigation::Loaded;
use super::notices::Action;
use super::storage::Storage;
use crate::content::{self, LessonFiles};
use crate::document::Document;
use crate::route::Place;
use crate::worker::{Failure, Worker};
use cellwright_engine::Source;
use cellwright_protocol::{LessonText, Request};
use leptos::prelude::*;
use std::sync::Arc;

const DONE_FOLDER: &str = "done/";
const DRAFT_FOLDER: &str = "lesson/";

pub struct Lesson {
    pub name: String,
    pub text: LessonText,
    pub start: String,
    pub solution: String,
    /// The rules that answers are judged by, as JSON.
    exercise: String,
}

pub struct Tutorial {
    pub lesson: RwSignal<Option<Arc<Lesson>>>,
    /// The names of the lessons whose exercise has passed.
    pub done: RwSignal<Vec<String>>,
    judge: Worker,
}

impl Tutorial {
    pub fn new(storage: Storage) -> Self {
        let done = RwSignal::new(untrack(|| storage.names_in(DONE_FOLDER)));
        Self { lesson: RwSignal::new(None), done, judge: Worker::new("judge") }
    }
}

impl App {
    pub(super) fn next_lesson(&self) -> String {
        let (lessons, done) = (&self.catalog.lessons, self.tutorial.done.read_untracked());
        let next = lessons.iter().find(|lesson| !done.contains(&lesson.name)).or(lessons.first());
        next.map(|lesson| lesson.name.clone()).unwrap_or_default()
    }

    pub(super) async fn load_lesson(&self, name: &str) -> Result<Arc<Lesson>, String> {
        if self.catalog.lessons.iter().all(|lesson| lesson.name != name) {
            return Err(format!("There is no lesson called “{name}”."));
        }
        let LessonFiles { lesson: markdown, exercise, start, solution } =
            content::fetch_json(&format!("lesson-{name}.json")).await?;
        let text = self.language.ask(Request::ParseLesson { markdown }).await;
        let text = text.map_err(|failure| failure.to_string())?;
        Ok(Arc::new(Lesson { name: name.into(), text, start, solution, exercise }))
    }

    /// The id of the draft that a lesson opens with.
    pub(super) fn lesson_draft(&self, name: &str) -> Option<String> {
        self.storage.get(&[DRAFT_FOLDER, name].concat())
    }

    pub(super) fn set_lesson_draft(&self, name: &str, id: Option<&str>) {
        let key = [DRAFT_FOLDER, name].concat();
        match id {
            Some(id) => _ = self.storage.set(&key, id),
            None => self.storage.remove(&key),
        }
    }

    /// Has the engine judge the open files. A refusal says what is still missing.
    pub async fn judge(&self, lesson: &Lesson) -> Result<(), Failure> {
        let files = self.workspace.files.get_untracked();
        self.tutorial.judge.stop();
        let (exercise, start) = (lesson.exercise.clone(), lesson.start.clone());
        self.tutorial.judge.ask::<()>(Request::Judge { exercise, start, files }).await?;
        self.storage.set(&[DONE_FOLDER, &lesson.name].concat(), "1");
        self.tutorial.done.write().push(lesson.name.clone());
        Ok(())
    }

    /// Opens the solution beside the visitor's own attempt, which stays a draft.
    pub fn load_solution(&'static self, lesson: &Lesson) {
        let origin = Place::Lesson(lesson.name.clone());
        let attempt = self.workspace.draft.get_untracked().map(|draft| Place::Draft(draft.id));
        let before = attempt.unwrap_or_else(|| origin.clone());
        let mut document = Document::new(&lesson.text.title, vec![Source::new("model.cw", &lesson.solution)]);
        document.tab = Some(lesson.text.view);
        self.open(Loaded { document, origin, draft: None });
        self.notices.tell("The solution is loaded.", vec![Action::new("Undo", move || self.go_to(&before))]);
    }
}
