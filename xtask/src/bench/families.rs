//! The benchmark's models, at any size. `tests/models/bench` holds some of them.

use super::shops::Shop;
use fastrand::Rng;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Machines in a row with two tools each, and a part that needs every tool, in a random order.
    Line,
    /// The same, but at the very end the customer may ask for a tool that no machine has.
    NoTool,
    /// The part cannot go back, and at the very end the customer may ask for two tools in either order.
    OneWay,
    /// Up to `size` unnamed parts in the shop at once.
    Stream,
    /// `size` jobs, in whichever order the customer likes.
    Orders,
    /// A line on which the customer has a choice at every fourth tool.
    Choices,
    /// A line on which a fitted tool stays fitted, with one tool more than it has machines.
    Fitted,
    /// `size` plates at once, with a single free nest to shuffle them through.
    Nests,
    /// An endless stream of parts, and `size` robots of which one would do.
    Robots,
    /// One action sets `size` dials.
    Dials,
    /// Every part's colours, of `size`, are remembered for ever.
    History,
    /// A line in which two machines stock each tool, and any one machine may break down.
    Spares,
    /// `size` jobs, which the controller dispatches.
    Shop(Shop),
}

const ALL: [Family; 15] = {
    use super::shops::Shop::{Flexible, NoBuffers, Plain};
    use Family::*;
    [
        Line,
        NoTool,
        OneWay,
        Stream,
        Orders,
        Choices,
        Fitted,
        Nests,
        Robots,
        Dials,
        History,
        Spares,
        Shop(Plain),
        Shop(Flexible),
        Shop(NoBuffers),
    ]
};

/// A machine that is down still passes parts on.
const BREAKDOWNS: &str = "
fluent down(Resource)
event breakdown(r: Resource) { pre not down(r)  add down(r) }
";

impl FromStr for Family {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = ALL.into_iter().find(|family| family.name() == text);
        found.ok_or_else(|| format!("the families are {}", ALL.map(Family::name).join(", ")))
    }
}

impl Family {
    pub const LEAST_SIZE: u32 = 2;

    pub fn name(self) -> &'static str {
        match self {
            Self::Line => "line",
            Self::NoTool => "no-tool",
            Self::OneWay => "one-way",
            Self::Stream => "stream",
            Self::Orders => "orders",
            Self::Choices => "choices",
            Self::Fitted => "fitted",
            Self::Nests => "nests",
            Self::Robots => "robots",
            Self::Dials => "dials",
            Self::History => "history",
            Self::Spares => "spares",
            Self::Shop(Shop::Plain) => "shop",
            Self::Shop(Shop::Flexible) => "flexible-shop",
            Self::Shop(Shop::NoBuffers) => "no-buffers",
        }
    }

    /// Only the lines with two tools to a machine, and the shops, draw from the seed. Only shops use `machines`.
    pub fn model(self, size: u32, machines: u32, seed: u64) -> String {
        let body = match self {
            Self::Line | Self::NoTool | Self::Choices => random_line(self, size, &mut Rng::with_seed(seed)),
            Self::Fitted => {
                random_line(self, size, &mut Rng::with_seed(seed)).replace("equip, unequip)*", "equip)*")
            }
            Self::Spares => {
                let line = random_line(self, size, &mut Rng::with_seed(seed));
                line.replace("and equipped(r, t)", "and equipped(r, t) and not down(r)") + BREAKDOWNS
            }
            Self::Nests => nests(size),
            Self::Robots => include_str!("../../families/robots.template")
                .replace("$ROBOTS", &list(size, ", ", |robot| format!("r{robot}"))),
            Self::Dials => dials(size),
            Self::History => include_str!("../../families/history.template")
                .replace("$COLOURS", &list(size, ", ", |colour| format!("c{colour}"))),
            Self::Shop(shop) => shop.model(size, machines, &mut Rng::with_seed(seed)),
            Self::OneWay => one_way_line(size),
            Self::Stream => {
                include_str!("../../families/stream.template").replace("$SIZE", &size.to_string())
            }
            Self::Orders => include_str!("../../families/orders.template")
                .replace("$JOBS", &list(size, ", ", |job| format!("j{job}")))
                .replace("$ORDERS", &list(size, " || ", |job| format!("make(j{job})"))),
        };
        let verdict = match self {
            Self::NoTool | Self::OneWay | Self::Fitted => "unrealizable",
            Self::History => "unknown",
            _ => "realizable",
        };
        let title = format!("// Benchmark family \"{}\", size {size}.", self.name());
        format!("{title}\n// expect: {{\"verdict\": \"{verdict}\"}}\n\n{body}")
    }
}

pub fn list(count: u32, separator: &str, item: impl Fn(u32) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn work(tool: u32) -> String {
    format!("work(p, t{tool})")
}

fn random_line(family: Family, size: u32, rng: &mut Rng) -> String {
    let mut tools: Vec<_> = (0..size).collect();
    rng.shuffle(&mut tools);
    let mut other_than = |tool: u32| (tool + rng.u32(1..size)) % size;
    let mut tasks = Vec::new();
    for (index, &tool) in tools.iter().enumerate() {
        let branches = match family {
            Family::Choices => index % 4 == 2,
            Family::Fitted => false,
            // The customer has four choices, or fewer on a short line.
            _ => index as u32 % (size / 4).max(4) == 2,
        };
        tasks.push(if branches {
            format!("({} | {})", work(tool), work(other_than(tool)))
        } else {
            work(tool)
        });
    }
    if let Some(last) = tasks.last_mut().filter(|_| family == Family::NoTool) {
        *last = format!("({last} | work(p, laser))");
    }
    let forward = (1..size).map(|to| format!("link(m{}, m{to})", to - 1));
    let back = (1..size).map(|from| format!("link(m{from}, m{})", from - 1));
    let mut seconds: Vec<_> = (0..size).map(other_than).collect();
    if family == Family::Spares {
        // Along a random ring through all tools, each is the second tool of exactly one other machine.
        rng.shuffle(&mut tools);
        tools.iter().zip(tools.iter().cycle().skip(1)).for_each(|(&own, &next)| seconds[own as usize] = next);
    }
    let stocks = (0..size).zip(seconds).map(|(own, second)| format!("stocks(m{own}, {{t{own}, t{second}}})"));
    let mut facts: Vec<_> = forward.chain(back).chain(stocks).collect();
    if family == Family::Fitted {
        tasks.push("work(p, laser)".to_owned());
        facts.push(format!("stocks(m{}, laser)", size / 2));
    }
    line(size, &tasks, &facts)
}

fn one_way_line(size: u32) -> String {
    let mut tasks: Vec<_> = (0..size - 2).map(work).collect();
    tasks.push(format!("({} || {})", work(size - 2), work(size - 1)));
    let forward = (1..size).map(|to| format!("link(m{}, m{to})", to - 1));
    let stocks = (0..size).map(|own| format!("stocks(m{own}, t{own})"));
    line(size, &tasks, &forward.chain(stocks).collect::<Vec<_>>())
}

fn line(size: u32, tasks: &[String], facts: &[String]) -> String {
    include_str!("../../families/line.template")
        .replace("$TOOLS", &list(size, ", ", |tool| format!("t{tool}")))
        .replace("$MACHINES", &list(size, ", ", |machine| format!("m{machine}")))
        .replace("$EXIT", &format!("m{}", size - 1))
        .replace("$WORK", &tasks.iter().map(|task| format!("    {task};\n")).collect::<String>())
        .replace("$FACTS", &facts.join(",\n  "))
}

fn nests(size: u32) -> String {
    include_str!("../../families/nests.template")
        .replace("$STEPS", &list(size, ", ", |step| format!("s{step}")))
        .replace("$WORK", &list(size, "; ", |step| format!("process(p, s{step})")))
        .replace("$PLATES", &list(size, " || ", |_| "assay".to_owned()))
        .replace("$MACHINES", &list(size, ", ", |machine| format!("m{machine}")))
        .replace("$FACTS", &list(size, ", ", |own| format!("offers(m{own}, s{own})")))
}

fn dials(size: u32) -> String {
    let params = list(size, ", ", |dial| format!("v{dial}: Level"));
    let shown = |separator| list(size, separator, |dial| format!("dial{dial}(v{dial})"));
    let blanks = list(size, ", ", |_| "_".to_owned());
    let lines = [
        "sort Level = 0..200".to_owned(),
        list(size, "\n", |dial| format!("fluent dial{dial}(Level)")),
        format!(
            "action turn({params}) {{ del {}  add {} }}",
            list(size, ", ", |dial| format!("dial{dial}(_)")),
            shown(", ")
        ),
        format!("action bake({params}) {{ pre {} }}", shown(" and ")),
        format!("resource oven {{ (turn({blanks}) | bake({blanks}))* }}"),
        format!("task cure({params})"),
        format!("recipe once {{ cure({}) }}", list(size, ", ", |dial| (200 - dial % 200).to_string())),
        format!("map cure({0}) {{ any(turn)*; bake({0}) }}\n", list(size, ", ", |dial| format!("v{dial}"))),
    ];
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kept_model(family: Family, size: u32) -> String {
        let path = crate::shell::root().join(format!("tests/models/bench/{}-{size}.cw", family.name()));
        std::fs::read_to_string(path).expect("the model is kept in the repository")
    }

    #[test]
    fn families_without_chance_give_the_kept_models() {
        for (family, size) in [(Family::OneWay, 64), (Family::Stream, 32), (Family::Orders, 16)] {
            assert_eq!(family.model(size, size, 1), kept_model(family, size));
        }
    }

    #[test]
    fn a_line_with_spares_has_each_tool_on_two_machines() {
        let model = Family::Spares.model(32, 32, 1);
        for tool in 0..32 {
            let has_it =
                |line: &&str| line.contains(&format!("{{t{tool},")) || line.contains(&format!(" t{tool}}}"));
            assert_eq!(model.lines().filter(|line| line.contains("stocks(m")).filter(has_it).count(), 2);
        }
        assert!(model.contains("equipped(r, t) and not down(r)"));
    }

    #[test]
    fn random_lines_differ_from_the_kept_ones_only_in_their_tools() {
        let shape = |text: String| {
            let is_drawn = |line: &str| line.contains("work(p, t") || line.contains("stocks(m");
            let shape_of = |line: &str| line.replace(|c: char| c.is_ascii_digit() && is_drawn(line), "");
            text.lines().map(shape_of).collect::<Vec<_>>()
        };
        for family in [Family::Line, Family::NoTool] {
            assert_eq!(shape(family.model(64, 64, 1)), shape(kept_model(family, 64)));
            assert_eq!(family.model(64, 64, 1), family.model(64, 64, 1));
            assert_ne!(family.model(64, 64, 1), family.model(64, 64, 2));
        }
    }
}
