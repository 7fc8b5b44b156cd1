//! At each limit on a model's size it is read, and past it there is one clear error.

use cellwright_engine::{Severity, Source, check};

/// A library's caller may have as little as Windows' main thread, 1 MiB. Unoptimised frames are several times
/// larger, and must fit a thread's default.
const STACK_BYTES: usize = if cfg!(debug_assertions) { 2 << 20 } else { 1 << 20 };

fn errors(text: &str) -> Vec<String> {
    let source = Source::new(
        "a.cw",
        format!("task t  recipe r {{ t }}  fluent f  action a  sort P  fluent g(P)\n{text}"),
    );
    let run = move || check(&[source], None).diagnostics;
    let diagnostics = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run).unwrap().join().unwrap();
    diagnostics
        .into_iter()
        .filter(|found| found.severity == Severity::Error)
        .map(|found| found.message)
        .collect()
}

#[track_caller]
fn refused(text: &str, reason: &str) {
    let errors = errors(text);
    assert!(errors.len() == 1 && errors[0].contains(reason), "{errors:?}");
}

#[track_caller]
fn limit(most: usize, reason: &str, model: impl Fn(usize) -> String) {
    assert_eq!(errors(&model(most)), [""; 0]);
    refused(&model(most + 1), reason);
    refused(&model(most * 3), reason);
}

fn list(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

#[test]
fn nesting() {
    const DEEP: &str = "nested deeper than the limit of 200";
    let wrapped = |open: &str, core: &str, close: &str, count| {
        format!("{}{core}{}", open.repeat(count), close.repeat(count))
    };
    for (open, close) in [("(", ")"), ("not ", ""), ("f -> ", ""), ("f <-> ", ""), ("(f and ", ")")] {
        limit(199, DEEP, |count| format!("invariant {}", wrapped(open, "f", close, count)));
        refused(&format!("invariant {}", wrapped(open, "f", close, 50_000)), DEEP);
    }
    for (open, close) in [("(", ")"), ("{", "}*"), ("(a; ", ")"), ("while f {", "}")] {
        limit(199, DEEP, |count| format!("map t {{ {} }}", wrapped(open, "a", close, count)));
        refused(&format!("map t {{ {} }}", wrapped(open, "a", close, 50_000)), DEEP);
    }
    refused(&format!("map t {{ {} {{ }} }}", "if f { } else ".repeat(50_000)), DEEP);
    limit(199, DEEP, |count| {
        format!("define d0 = f {}", list(count, " ", |n| format!("define d{} = d{n}", n + 1)))
    });
    limit(199, DEEP, |count| {
        format!("{} proc p{count} {{ a }}", list(count, " ", |n| format!("proc p{n} {{ p{} }}", n + 1)))
    });
}

#[test]
fn values_and_copies() {
    let nested = |count| {
        format!("fluent h(P): P  object o: P  invariant g({}o{})", "h(".repeat(count), ")".repeat(count))
    };
    limit(199, "nested deeper than the limit of 200", nested);
    refused(&nested(50_000), "nested deeper than the limit of 200");
    limit(1000, "1000 terms", |count| format!("action b {{ cost {} }}", list(count, " * ", |_| "1".into())));
    limit(100_000, "more copies", |count| format!("map t {{ {count} of {{ a }} }}"));
    limit(999_999_999_999, "duration is not below", |time| format!("action b {{ duration {time} }}"));
}

#[test]
fn long_chains_are_not_deep() {
    assert_eq!(
        errors(&format!(
            "invariant f {} map t {{ a{} {} }}",
            "and f ".repeat(20_000),
            "*".repeat(20_000),
            "; a".repeat(20_000)
        )),
        [""; 0]
    );
}

#[test]
fn expansion() {
    let doubling = |count| {
        format!("proc p0 {{ a }} {}", list(count, " ", |n| format!("proc p{} {{ p{n}; p{n} }}", n + 1)))
    };
    assert_eq!(errors(&doubling(12)), [""; 0]);
    refused(&doubling(60), "more than the limit of 2000000 parts");
}

#[test]
fn variables_and_terms() {
    limit(200, "more variables are in scope", |count| {
        format!("invariant exists {}. f", list(count, ", ", |n| format!("x{n}: P")))
    });
    limit(200, "more parameters", |count| format!("action b({})", list(count, ", ", |_| "P".into())));
    limit(1000, "1000 terms", |count| {
        format!("invariant 0 < {}", list(count, " + ", |_| "999999999999999999".into()))
    });
}

#[test]
fn numerals_and_names() {
    limit(18, "too many digits", |count| format!("invariant 0 < 000{}", "9".repeat(count)));
    limit(15, "too many digits", |count| format!("invariant 0 < 0.{}000", "9".repeat(count)));
    limit(999_999_999_999, "cost is not below", |cost| format!("action b {{ cost {cost} }}"));
    limit(256, "name is longer", |count| format!("fluent {}", "x".repeat(count)));
}

#[test]
fn sorts_and_resources() {
    limit(100_000, "range has more", |count| format!("sort N = 1..{count}"));
    refused(&list(12, " ", |n| format!("sort N{n} = 1..100000")), "ranges together");
    limit(997, "more sorts", |count| list(count, " ", |n| format!("sort S{n}")));
    limit(4096, "more resources", |count| {
        format!("resource {} {{ a }}", list(count, ", ", |n| format!("m{n}")))
    });
}

#[test]
fn initial_facts() {
    let set = format!("{{{}}}", list(100, ", ", |n| n.to_string()));
    let product = |count| {
        format!(
            "sort N = number  static s({})  initially s({})",
            list(count, ", ", |_| "N".into()),
            list(count, ", ", |_| set.clone())
        )
    };
    assert_eq!(errors(&product(2)), [""; 0]);
    refused(&product(4), "limit of 1000000 facts");
    refused(&product(40), "limit of 1000000 facts");
}

#[test]
fn text_size() {
    refused(&" ".repeat(4 << 20), "larger than the limit of 4 MiB");
    assert!(Source::from_bytes("a.cw", &vec![b' '; Source::MAX_BYTES + 1]).is_err());
}

#[test]
fn errors_shown() {
    for flood in [
        list(5000, "\n", |n| format!("invariant missing{n}")),
        "fluent ;\n".repeat(5000),
        "% a\n".repeat(5000),
    ] {
        let errors = errors(&flood);
        assert_eq!(errors.len(), 101);
        assert!(errors[100].contains("only the first 100 are shown"));
    }
}
