//! The page's addresses: what follows the `#`.

const DEFAULT_EXAMPLE: &str = "cell";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    Model(Place),
    Embed(Place),
    /// The first lesson that is not done.
    Tutorial,
    Gallery,
    Bids,
    Reference,
    Missing,
}

/// Where a model comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// Its name, and perhaps `?` and the view on it.
    Example(String),
    Lesson(String),
    /// The format's version and the data.
    Link(String),
    Draft(String),
    New,
}

impl Route {
    pub fn parse(hash: &str) -> Self {
        let path = hash.trim_start_matches(['#', '/']).trim_end_matches('/');
        let (head, rest) = path.split_once('/').unwrap_or((path, ""));
        match (head, rest) {
            ("", _) => Self::Model(Place::default()),
            ("examples" | "example", "") => Self::Gallery,
            ("tutorial", "") => Self::Tutorial,
            ("bids", "") => Self::Bids,
            ("reference", "") => Self::Reference,
            ("embed", _) => Place::parse(rest).map_or(Self::Missing, Self::Embed),
            _ => Place::parse(path).map_or(Self::Missing, Self::Model),
        }
    }
}

impl Default for Place {
    fn default() -> Self {
        Self::Example(DEFAULT_EXAMPLE.into())
    }
}

impl Place {
    /// The inverse of `path`.
    pub fn parse(path: &str) -> Option<Self> {
        let (head, rest) = path.split_once('/').unwrap_or((path, ""));
        match head {
            "example" => Some(Self::Example(rest.into())),
            "tutorial" => Some(Self::Lesson(rest.into())),
            "m" => Some(Self::Link(rest.into())),
            "draft" => Some(Self::Draft(rest.into())),
            "new" => Some(Self::New),
            _ => None,
        }
    }

    pub fn path(&self) -> String {
        match self {
            Self::Example(name) => ["example/", name].concat(),
            Self::Lesson(name) => ["tutorial/", name].concat(),
            Self::Link(data) => ["m/", data].concat(),
            Self::Draft(id) => ["draft/", id].concat(),
            Self::New => "new".into(),
        }
    }

    pub fn address(&self) -> String {
        ["#/", &self.path()].concat()
    }

    /// The address without the header.
    pub fn embedded(&self) -> String {
        ["#/embed/", &self.path()].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_place_is_found_at_its_address() {
        let name = || String::from("x");
        let link = Place::Link("1/a-b_c".into());
        for place in [Place::Example(name()), Place::Lesson(name()), Place::Draft(name()), link, Place::New] {
            assert_eq!(Route::parse(&place.address()), Route::Model(place.clone()));
            assert_eq!(Route::parse(&place.embedded()), Route::Embed(place));
        }
    }

    #[test]
    fn no_address_is_the_default_example() {
        for hash in ["", "#", "#/"] {
            assert_eq!(Route::parse(hash), Route::parse("#/example/cell"));
        }
    }

    #[test]
    fn other_addresses_are_missing() {
        for hash in ["#/nowhere", "#/embed", "#/embed/embed/new", "#/bids/7"] {
            assert_eq!(Route::parse(hash), Route::Missing);
        }
    }
}
