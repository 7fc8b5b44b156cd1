//! Line icons, each one path on a 16 by 16 grid.

use leptos::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub struct Icon(&'static str);

pub const BACK: Icon = Icon("M10 3 5 8l5 5");
pub const CHECK: Icon = Icon("m3 8.5 3.5 3.5L13 4.5");
pub const CROSS: Icon = Icon("m4 4 8 8m0-8-8 8");
pub const DOWNLOAD: Icon = Icon("M8 2v8M4.5 7 8 10.5 11.5 7M3 13.5h10");
pub const FIRST: Icon = Icon("M4 3v10M12 3 7 8l5 5");
pub const FIT: Icon = Icon("M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10");
pub const FORWARD: Icon = Icon("m6 3 5 5-5 5");
pub const LAST: Icon = Icon("M12 3v10M4 3l5 5-5 5");
pub const MINUS: Icon = Icon("M3 8h10");
pub const OPEN: Icon = Icon("M2 13V3.5h4L7.5 5H13v2M2 13l2-6h10.5l-2 6z");
pub const PAUSE: Icon = Icon("M4.5 3.5h1.5v9H4.5zM10 3.5h1.5v9H10z");
pub const PLAY: Icon = Icon("M5 3v10l8-5z");
pub const PLUS: Icon = Icon("M3 8h10M8 3v10");
pub const QUESTION: Icon = Icon("M5.5 5.5a2.5 2.5 0 1 1 3.8 2.1C8.5 8.1 8 8.5 8 9.7M8 12.7v.1");
pub const RENAME: Icon = Icon("m2.5 13.5.7-3L11 2.7 13.3 5l-7.8 7.8zM9.5 4.2l2.3 2.3");
pub const RESET: Icon = Icon("M2.5 2.5V6H6M2.8 6A5.5 5.5 0 1 1 3 10.3");
pub const SHARE: Icon = Icon("M8 10V2M5 4.5l3-3 3 3M5 7H3v7h10V7h-2");
pub const SPINNER: Icon = Icon("M8 2.5A5.5 5.5 0 1 1 2.5 8");
pub const STOP: Icon = Icon("M4 4h8v8H4z");
pub const THEME: Icon = Icon("M13.5 9.5A5.8 5.8 0 1 1 6.5 2.5a5 5 0 0 0 7 7z");
pub const TRASH: Icon = Icon("M2.5 4h11M6 4V2.5h4V4M4 4l.7 9.5h6.6L12 4");
pub const WARNING: Icon = Icon("M8 3v6.2M8 12.7v.1");

pub fn icon(icon: Icon) -> AnyView {
    view! {
        <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
            <path d=icon.0></path>
        </svg>
    }
    .into_any()
}
