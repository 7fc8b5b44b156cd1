//! Following the address, and opening the model that it names.

use super::App;
use super::drafts::OpenDraft;
use crate::content;
use crate::document::Document;
use crate::json;
use crate::route::{Place, Route};
use crate::worker::Tickets;
use cellwright_engine::Source;
use cellwright_protocol::Request;
use gloo_events::EventListener;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;

const STARTER: &str = include_str!("../../../../examples/starter.cw");
const UNREADABLE_VIEW: &str = "The view in this link cannot be read, so only its files are open.";

#[derive(Clone, PartialEq)]
pub enum Screen {
    Loading,
    Workspace,
    Gallery,
    Bids,
    Reference,
    /// Why the address cannot be opened.
    Trouble(String),
}

pub struct Navigation {
    pub screen: RwSignal<Screen>,
    pub embedded: RwSignal<bool>,
    /// The last model that was not a lesson.
    pub playground: RwSignal<Place>,
    /// The place of the model in the workspace.
    current: StoredValue<Option<Place>>,
    tickets: Tickets,
}

impl Navigation {
    pub fn new() -> Self {
        Self {
            screen: RwSignal::new(Screen::Loading),
            embedded: RwSignal::new(false),
            playground: RwSignal::new(Place::default()),
            current: StoredValue::new(None),
            tickets: Tickets::new(),
        }
    }
}

/// A model that is ready for the workspace.
pub struct Loaded {
    pub document: Document,
    pub origin: Place,
    pub draft: Option<OpenDraft>,
}

/// Changes the address without opening it.
fn write_address(address: &str, replace: bool) {
    let Ok(history) = window().history() else { return };
    let _ = match replace {
        true => history.replace_state_with_url(&JsValue::NULL, "", Some(address)),
        false => history.push_state_with_url(&JsValue::NULL, "", Some(address)),
    };
}

fn address() -> String {
    location().hash().unwrap_or_default()
}

impl App {
    pub(super) fn follow_address(&'static self) {
        EventListener::new(&window(), "hashchange", move |_| self.open_address(None)).forget();
        self.open_address(None);
    }

    /// Opens a model afresh, even if it is the one that is open.
    pub fn go_to(&'static self, place: &Place) {
        self.go_to_and(place, None);
    }

    /// The same, and runs `then` if the model does open.
    pub(super) fn go_to_and(&'static self, place: &Place, then: Option<Box<dyn FnOnce()>>) {
        let target =
            if self.navigation.embedded.get_untracked() { place.embedded() } else { place.address() };
        write_address(&target, address() == target);
        self.navigation.current.set_value(None);
        self.open_address(then);
    }

    pub(super) fn forget_place(&self, place: &Place) {
        if self.navigation.playground.get_untracked() == *place {
            self.navigation.playground.set(Place::default());
        }
        self.navigation.current.set_value(None);
    }

    /// Makes a reload open the draft that the workspace has just begun.
    pub(super) fn moved_to_draft(&self, id: &str, forked: bool) {
        if self.navigation.embedded.get_untracked() {
            self.navigation.current.set_value(None);
            return;
        }
        let place = Place::Draft(id.into());
        if let Some(Place::Lesson(name)) = self.workspace.origin.get_untracked() {
            self.set_lesson_draft(&name, Some(id));
            // After a fork the lesson's address is the other tab's too.
            if !forked {
                return;
            }
        } else {
            self.navigation.playground.set(place.clone());
        }
        write_address(&place.address(), forked);
        self.navigation.current.set_value(Some(place));
    }

    fn open_address(&'static self, then: Option<Box<dyn FnOnce()>>) {
        // An offer to undo is about what was open.
        self.notices.clear_told();
        let navigation = &self.navigation;
        let ticket = navigation.tickets.take();
        let route = Route::parse(&address());
        navigation.embedded.set(matches!(route, Route::Embed(_)));
        self.playback.playing.set(false);
        let place = match route {
            Route::Model(place) | Route::Embed(place) => place,
            Route::Tutorial => {
                let lesson = Place::Lesson(self.next_lesson());
                write_address(&lesson.address(), true);
                lesson
            }
            Route::Gallery => return navigation.screen.set(Screen::Gallery),
            Route::Bids => {
                self.restore_bids();
                return navigation.screen.set(Screen::Bids);
            }
            Route::Reference => return navigation.screen.set(Screen::Reference),
            Route::Missing => {
                return navigation.screen.set(Screen::Trouble("There is nothing at this address.".into()));
            }
        };
        if navigation.current.read_value().as_ref() == Some(&place) {
            return navigation.screen.set(Screen::Workspace);
        }
        spawn_local(async move {
            let loaded = self.load(&place).await;
            let lesson = match &loaded {
                Ok(Loaded { origin: Place::Lesson(name), .. }) => self.load_lesson(name).await.ok(),
                _ => None,
            };
            if !ticket.is_valid() {
                return;
            }
            match loaded {
                Ok(mut loaded) => {
                    match &lesson {
                        Some(lesson) => {
                            loaded.document.tab = Some(lesson.text.view);
                            self.set_lesson_draft(
                                &lesson.name,
                                loaded.draft.as_ref().map(|draft| &*draft.id),
                            );
                        }
                        None => navigation.playground.set(place.clone()),
                    }
                    navigation.current.set_value(Some(place));
                    self.tutorial.lesson.set(lesson);
                    self.open(loaded);
                    navigation.screen.set(Screen::Workspace);
                    then.into_iter().for_each(|then| then());
                }
                Err(reason) => navigation.screen.set(Screen::Trouble(reason)),
            }
        });
    }

    async fn load(&self, place: &Place) -> Result<Loaded, String> {
        let document = match place {
            Place::Draft(id) => return self.resume(id),
            Place::New => Document::new("New model", vec![Source::new("model.cw", STARTER)]),
            Place::Link(data) => self.read_link(data).await?,
            Place::Example(address) => return self.load_example(address).await,
            Place::Lesson(name) => {
                if let Some(resumed) = self.lesson_draft(name).and_then(|id| self.resume(&id).ok()) {
                    return Ok(resumed);
                }
                let lesson = self.load_lesson(name).await?;
                Document::new(&lesson.text.title, vec![Source::new("model.cw", &lesson.start)])
            }
        };
        Ok(Loaded { document, origin: place.clone(), draft: None })
    }

    async fn load_example(&self, address: &str) -> Result<Loaded, String> {
        let (name, view) = address.split_once('?').unwrap_or((address, ""));
        let entry = self.catalog.examples.iter().find(|entry| entry.name == name);
        let entry = entry.ok_or_else(|| format!("There is no example called “{name}”."))?;
        let files = content::fetch_json(&format!("example-{name}.json")).await?;
        let view = json::read_query(view).unwrap_or_else(|| {
            self.notices.warn(UNREADABLE_VIEW, Vec::new());
            Document::default()
        });
        let document = Document { files, title: entry.title.clone(), ..view };
        Ok(Loaded { document, origin: Place::Example(name.into()), draft: None })
    }

    fn resume(&self, id: &str) -> Result<Loaded, String> {
        let (draft, open) = self.load_draft(id)?;
        let origin = Place::parse(&draft.origin).unwrap_or(Place::New);
        Ok(Loaded { document: draft.document, origin, draft: Some(open) })
    }

    async fn read_link(&self, data: &str) -> Result<Document, String> {
        let request = Request::DecodeLink { data: data.into() };
        let text = self.language.ask_for_json(request).await.map_err(|failure| failure.to_string())?;
        let document = json::read(&text).or_else(|| {
            let files = Document::salvage(&text)?;
            self.notices.warn(UNREADABLE_VIEW, Vec::new());
            Some(files)
        });
        let mut document: Document = document
            .filter(|document| !document.files.is_empty())
            .ok_or("This link is damaged: it holds no files. Ask its sender for a new one.")?;
        if document.files.len() > super::files::MOST_FILES {
            return Err(super::files::too_many_files());
        }
        if document.title.is_empty() {
            document.title = "Shared model".into();
        }
        Ok(document)
    }

    /// The shortest address that opens the model and the view as they are now.
    pub async fn place_to_share(&self) -> Result<Place, String> {
        let document = self.document();
        match self.workspace.origin.get_untracked() {
            Some(Place::Example(name)) if self.workspace.draft.read_untracked().is_none() => {
                let view =
                    json::write_query(&Document { files: Vec::new(), title: String::new(), ..document });
                let view = view.filter(|view| !view.is_empty());
                Ok(Place::Example(view.map_or(name.clone(), |view| format!("{name}?{view}"))))
            }
            _ => self.link_to(&Document { tab: Some(untrack(|| self.tab())), ..document }).await,
        }
    }

    /// The place of a link to a document.
    pub(super) async fn link_to(&self, document: &Document) -> Result<Place, String> {
        let request = Request::EncodeLink { json: json::write(document) };
        self.language.ask(request).await.map(Place::Link).map_err(|failure| failure.to_string())
    }
}
