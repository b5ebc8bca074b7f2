//! Counts as the status sentence writes them.

const WORDS: [&str; 7] = ["no", "one", "two", "three", "four", "five", "six"];

pub fn in_words(count: usize) -> String {
    match WORDS.get(count) {
        Some(&word) => word.to_owned(),
        None => count.to_string(),
    }
}

/// Such as "one saddle" or "two stable foci".
pub fn of_kind(count: usize, kind: &str) -> String {
    if count > 1 {
        format!("{} {}", in_words(count), plural(kind))
    } else {
        format!("{} {kind}", in_words(count))
    }
}

fn plural(noun: &str) -> String {
    if let Some(stem) = noun.strip_suffix("focus") {
        format!("{stem}foci")
    } else if let Some(stem) = noun.strip_suffix("ium") {
        format!("{stem}ia")
    } else {
        format!("{noun}s")
    }
}
