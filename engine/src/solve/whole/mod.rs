//! Fixpoints over everything explored. Where that is not the whole arena, each is computed twice:
//! once as if the rest were as good for the facility as can be, and once as if it were as bad.

mod optimum;
mod properties;
mod region;

pub use optimum::optimize;
pub use properties::check_properties;
pub use region::Region;
