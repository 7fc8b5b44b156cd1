//! Everything that the page knows, as signals, and the things that can be done to it.
//! Nothing here makes an element.

pub mod bids;
pub mod drafts;
mod files;
pub mod navigation;
pub mod notices;
pub mod playback;
pub mod solving;
mod storage;
pub mod tutorial;
mod unsaved;
pub mod workspace;

use crate::content::Catalog;
use crate::glue;
use crate::worker::Worker;

pub struct App {
    pub catalog: Catalog,
    pub notices: notices::Notices,
    pub storage: storage::Storage,
    pub navigation: navigation::Navigation,
    pub workspace: workspace::Workspace,
    pub solving: solving::Solving,
    pub playback: playback::Playback,
    pub tutorial: tutorial::Tutorial,
    pub bids: bids::Bids,
    /// Answers quickly and is never stopped: checks, colours, links and files.
    pub language: Worker,
}

/// The state lives as long as the page, so every closure and task can hold this.
pub type AppRef = &'static App;

impl App {
    pub fn start() -> AppRef {
        let storage = storage::Storage::new();
        let app: AppRef = Box::leak(Box::new(Self {
            catalog: Catalog::load(),
            notices: notices::Notices::new(),
            storage,
            navigation: navigation::Navigation::new(),
            workspace: workspace::Workspace::new(),
            solving: solving::Solving::new(),
            playback: playback::Playback::new(),
            tutorial: tutorial::Tutorial::new(storage),
            bids: bids::Bids::new(),
            language: Worker::new("language"),
        }));
        app.language.engine().start();
        app.solving.solver.engine().start();
        app.follow_address();
        app.run_play_clock();
        app.follow_bids_of_other_tabs();
        app.ask_before_losing_work();
        glue::work_offline(glue::on_number(move |_| app.offer_new_version()));
        app
    }
}
