//! "Did you mean".

use crate::diagnostic::Problem;

/// The candidate that `word` is most likely a slip for. Ties go to the first in the alphabet, so the
/// order of the candidates does not matter.
pub(crate) fn closest<'c>(word: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    const LONGEST: usize = 64;
    let small = word.to_lowercase();
    let length = word.chars().count();
    let allowed = if length < 3 { 0 } else { (length / 3).clamp(1, 3) };
    candidates
        .filter(|candidate| *candidate != word && length <= LONGEST)
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed)
        .map(|candidate| (strsim::osa_distance(&small, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// The suggestion is in the message, which is all that some callers show.
pub(crate) fn suggest(mut problem: Problem, meant: &str, reason: &str) -> Problem {
    problem.message = format!("{}; {reason}did you mean `{meant}`?", problem.message);
    problem.change_to(meant)
}
