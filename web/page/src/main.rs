//! The playground's page. It draws and remembers; whatever computes is asked of a worker.

mod content;
mod document;
mod glue;
mod json;
mod route;
mod state;
mod views;
mod worker;

fn main() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(|| views::page(state::App::start()));
}
