//! What the page shows. Views read the state and call its methods; they hold only their own small settings.

mod arena;
mod editor;
mod factory;
mod frame;
mod icons;
mod lesson;
mod pages;
mod parts;
mod plant;
mod schedule;
mod share;
mod splitter;
mod transport;
mod unsaved;
mod verdict;
mod words;
mod workspace;

pub use frame::page;
