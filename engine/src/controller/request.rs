//! Reading a caller's tasks, fitting them to an option, and saying why they fit none.

use super::names::Names;
use super::options::{CustomerOption, Position};
use super::table::{Operator, Table};
use crate::report::Call;
use std::collections::BTreeMap;
use std::fmt;
use unicode_normalization::UnicodeNormalization;

/// Fitting one set of tasks to another is graph isomorphism at worst, so the search is bounded.
const MOST_TRIES: usize = 1_000_000;
const MOST_LISTED: usize = 6;

/// Why a request was refused. It has changed nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RequestError {
    /// The recipe does not allow it now, for this reason.
    Illegal(String),
    /// It fits all of these options, and what follows depends on which is meant.
    Ambiguous(Vec<CustomerOption>),
}

impl fmt::Display for RequestError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Illegal(reason) => f.write_str(reason),
            Self::Ambiguous(options) => {
                let numbers: Vec<String> = options.iter().map(|option| option.option.to_string()).collect();
                let numbers = numbers.join(", ");
                write!(
                    f,
                    "these tasks fit options {numbers}, which go on differently; say which option is meant"
                )
            }
        }
    }
}

impl std::error::Error for RequestError {}

/// A model's constants, under the form in which requests are compared.
#[derive(Clone, Debug)]
pub(super) struct Constants<'a> {
    numerals: BTreeMap<String, &'a str>,
    names: BTreeMap<String, &'a str>,
}

impl<'a> Constants<'a> {
    pub fn of(table: &'a Table) -> Self {
        let (mut numerals, mut names) = (BTreeMap::new(), BTreeMap::new());
        for constant in &table.constants {
            match plain_numeral(constant) {
                Some(numeral) => numerals.insert(numeral, constant.as_str()),
                None => names.insert(constant.nfc().collect(), constant.as_str()),
            };
        }
        Self { numerals, names }
    }

    /// An event with its tags, names and numerals as the controller spells them.
    pub fn respell(&self, event: &Call, tags: &Names) -> Call {
        let argument = |text: &String| {
            let plain: String = text.nfc().collect();
            let tag = tags.live.values().find(|tag| tag.nfc().eq(plain.chars())).map(String::as_str);
            let constant =
                || self.names.get(&plain).or_else(|| self.numerals.get(&plain_numeral(text)?)).copied();
            tag.or_else(constant).unwrap_or(text).to_owned()
        };
        Call::new(event.name.nfc().collect::<String>(), event.args.iter().map(argument))
    }
}

/// One spelling for each value: `.30` is `0.3`.
fn plain_numeral(text: &str) -> Option<String> {
    let unsigned = text.strip_prefix(['-', '−']);
    let digits = unsigned.unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.len() + fraction.len() == 0 || !whole.bytes().chain(fraction.bytes()).all(|b| b.is_ascii_digit())
    {
        return None;
    }
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    let sign = if unsigned.is_some() && whole.len() + fraction.len() > 0 { "-" } else { "" };
    let whole = if whole.is_empty() { "0" } else { whole };
    let point = if fraction.is_empty() { "" } else { "." };
    Some(format!("{sign}{whole}{point}{fraction}"))
}

/// A caller's tasks, spelled as the options spell them.
pub(super) struct Request {
    pub tasks: Vec<Call>,
    /// For each argument of each task, whether it is a tag that names nothing yet.
    is_new: Vec<Vec<bool>>,
}

/// The tags in use, in NFC, each with its sort and the spelling that it first came in.
struct Tags {
    live: BTreeMap<String, (u32, String)>,
    new: BTreeMap<String, (u32, String)>,
}

impl Request {
    pub fn read(tasks: &[Call], at: Position, constants: &Constants) -> Result<Self, String> {
        let live =
            at.names.live.iter().map(|(object, name)| (name.nfc().collect(), (object.0, name.clone())));
        let mut tags = Tags { live: live.collect(), new: BTreeMap::new() };
        let mut request = Self { tasks: Vec::new(), is_new: Vec::new() };
        for task in tasks {
            let operator = find_task(at.table, task)?;
            let arguments = task.args.iter().zip(&operator.sorts);
            let read =
                arguments.map(|(text, &sort)| read_argument(text, sort, at.table, constants, &mut tags));
            let (args, is_new): (Vec<String>, Vec<bool>) = read.collect::<Result<_, _>>()?;
            let task = Call::new(&operator.name, args);
            if !request.tasks.contains(&task) {
                request.tasks.push(task);
                request.is_new.push(is_new);
            }
        }
        Ok(request)
    }

    /// The caller's tag for each of the option's new objects, if the tasks fit it.
    pub fn fit(&self, option: &CustomerOption) -> Option<Vec<String>> {
        if self.tasks.len() != option.tasks.len() {
            return None;
        }
        let tags = vec![None; option.new_objects.len()];
        let mut fitting = Fitting { request: self, option, tags, used: Vec::new(), tries_left: MOST_TRIES };
        let each_has_a_partner = (0..self.tasks.len()).all(|wanted| {
            option.tasks.iter().any(|offered| self.first_misfit(wanted, offered, option).is_none())
        });
        if !each_has_a_partner || !fitting.search() {
            return None;
        }
        fitting.tags.into_iter().map(|tag| tag.map(str::to_owned)).collect()
    }

    /// The first argument in which one of these tasks differs from an offered one, whatever the others do.
    fn first_misfit(&self, wanted: usize, offered: &Call, option: &CustomerOption) -> Option<usize> {
        let task = &self.tasks[wanted];
        if task.name != offered.name {
            return Some(0);
        }
        (0..task.args.len()).find(|&place| {
            let offered = &offered.args[place];
            match (self.is_new[wanted][place], option.new_objects.contains(offered)) {
                (false, false) => task.args[place] != *offered,
                (is_new, must_be_new) => is_new != must_be_new,
            }
        })
    }

    /// Why the tasks fit none of these options: all there are, or the one that the caller chose.
    pub fn refusal(&self, options: &[CustomerOption], was_chosen: bool) -> String {
        let mut listed: Vec<String> =
            options.iter().take(MOST_LISTED).map(|option| together(&option.tasks)).collect();
        if options.len() > MOST_LISTED {
            listed.push(format!("{} more", options.len() - MOST_LISTED));
        }
        let detail = self.near_miss(options).map(|detail| format!(": {detail}")).unwrap_or_default();
        let (asked, listed) = (together(&self.tasks), listed.join(" or "));
        if was_chosen {
            format!("{asked} does not fit the chosen option, {listed}{detail}")
        } else {
            format!("{asked} is not on offer{detail}. On offer: {listed}")
        }
    }

    /// Where just one option has this task, the argument that is wrong.
    fn near_miss(&self, options: &[CustomerOption]) -> Option<String> {
        let [task] = self.tasks.as_slice() else { return None };
        let mut alike =
            options.iter().filter(|option| matches!(&option.tasks[..], [one] if one.name == task.name));
        let (option, None) = (alike.next()?, alike.next()) else { return None };
        let place = self.first_misfit(0, &option.tasks[0], option)?;
        let (given, offered) = (&task.args[place], &option.tasks[0].args[place]);
        Some(if option.new_objects.contains(offered) {
            format!("argument {} must be a new object, and `{given}` is in use", place + 1)
        } else {
            format!("argument {} must be `{offered}`, not `{given}`", place + 1)
        })
    }
}

fn together(tasks: &[Call]) -> String {
    tasks.iter().map(Call::to_string).collect::<Vec<_>>().join(" ||| ")
}

fn find_task<'a>(table: &'a Table, task: &Call) -> Result<&'a Operator, String> {
    let name: String = task.name.nfc().collect();
    let named = || table.operators.iter().filter(|operator| operator.name == name);
    let Some(operator) = named().find(|operator| operator.is_task) else {
        return Err(match named().next() {
            Some(_) => format!("`{name}` is an action of the facility; ask for a task"),
            None => format!("there is no task `{name}`"),
        });
    };
    match (operator.sorts.len(), task.args.len()) {
        (needed, given) if needed == given => Ok(operator),
        (1, given) => Err(format!("`{name}` takes 1 argument, not {given}")),
        (needed, given) => Err(format!("`{name}` takes {needed} arguments, not {given}")),
    }
}

/// An argument as the options spell it, and whether it is a new object.
fn read_argument(
    text: &str,
    sort: u32,
    table: &Table,
    constants: &Constants,
    tags: &mut Tags,
) -> Result<(String, bool), String> {
    let needed = &table.sorts[sort as usize];
    if needed.numeric {
        let numeral =
            plain_numeral(text).ok_or_else(|| format!("`{text}` is not a number of sort {}", needed.name))?;
        return Ok((constants.numerals.get(&numeral).map_or(numeral, |&known| known.to_owned()), false));
    }
    let key: String = text.nfc().collect();
    if let Some(&constant) = constants.names.get(&key) {
        return Ok((constant.to_owned(), false));
    }
    if !needed.open {
        return Err(format!("`{text}` is not a member of the sort {}", needed.name));
    }
    if text.is_empty() {
        return Err("a tag cannot be empty".to_owned());
    }
    let ((its_sort, spelling), is_new) = match tags.live.get(&key) {
        Some(live) => (live, false),
        None => (&*tags.new.entry(key).or_insert_with(|| (sort, text.to_owned())), true),
    };
    if *its_sort != sort {
        let its_sort = &table.sorts[*its_sort as usize].name;
        return Err(format!(
            "`{text}` is an object of sort {its_sort}, so it cannot be one of sort {}",
            needed.name
        ));
    }
    Ok((spelling.clone(), is_new))
}

/// A search for the pairing of requested with offered tasks. It tries the caller's own order first.
struct Fitting<'a> {
    request: &'a Request,
    option: &'a CustomerOption,
    tags: Vec<Option<&'a str>>,
    /// For each offered task so far, the requested one that it is paired with.
    used: Vec<usize>,
    tries_left: usize,
}

impl Fitting<'_> {
    fn search(&mut self) -> bool {
        let Some(offered) = self.option.tasks.get(self.used.len()) else { return true };
        for wanted in 0..self.request.tasks.len() {
            if self.tries_left == 0 {
                return false;
            }
            self.tries_left -= 1;
            if self.used.contains(&wanted)
                || self.request.first_misfit(wanted, offered, self.option).is_some()
            {
                continue;
            }
            let tags_before = self.tags.clone();
            self.used.push(wanted);
            if self.bind(wanted, offered) && self.search() {
                return true;
            }
            self.used.pop();
            self.tags = tags_before;
        }
        false
    }

    /// Ties tags to new objects, one to one.
    fn bind(&mut self, wanted: usize, offered: &Call) -> bool {
        self.request.tasks[wanted].args.iter().zip(&offered.args).all(|(tag, offered)| {
            let Some(object) = self.option.new_objects.iter().position(|new| new == offered) else {
                return true;
            };
            if self.tags[object].is_none() && !self.tags.contains(&Some(tag)) {
                self.tags[object] = Some(tag);
            }
            self.tags[object] == Some(tag)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::plain_numeral;

    #[test]
    fn numerals_of_one_value_have_one_spelling() {
        for (text, plain) in [(".3", "0.3"), ("0.30", "0.3"), ("-0.0", "0"), ("0100", "100"), ("−5.", "-5")]
        {
            assert_eq!(plain_numeral(text).as_deref(), Some(plain));
        }
        for text in ["", ".", "-", "1.2.3", "1e3", "--1", "٣"] {
            assert_eq!(plain_numeral(text), None);
        }
    }
}
