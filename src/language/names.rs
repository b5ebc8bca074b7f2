//! The one spelling of a name, and suggestions for a misspelt one.

pub const GREEK: [(&str, char); 24] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("omicron", 'ο'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("upsilon", 'υ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
];
const SUBSCRIPT_ZERO: u32 = '₀' as u32;

/// The typeset form, which is also the name's identity: `alpha1`, `α1` and `α₁` all give `α₁`.
pub fn canonical(name: &str) -> String {
    let plain: String = name.chars().map(plain_letter).collect();
    let stem_length = plain.find(|c: char| !c.is_ascii_alphabetic());
    let (stem, rest) = plain.split_at(stem_length.unwrap_or(plain.len()));
    let mut result = match greek_letter(stem) {
        Some(letter) if !rest.starts_with(char::is_alphabetic) => letter.to_string(),
        _ => stem.to_owned(),
    };
    result.extend(rest.chars().map(subscript));
    result
}

/// A digit as a subscript, and any other character as it is.
fn subscript(c: char) -> char {
    let lowered = c
        .to_digit(10)
        .and_then(|digit| char::from_u32(SUBSCRIPT_ZERO + digit));
    lowered.unwrap_or(c)
}

/// The form that any keyboard can type.
pub fn spelled_out(name: &str) -> String {
    let mut result = String::new();
    for c in name.chars() {
        if let Some((word, _)) = GREEK.iter().find(|(_, letter)| *letter == c) {
            result += word;
        } else if let Some((word, _)) = GREEK
            .iter()
            .find(|(_, letter)| letter.to_uppercase().eq([c]))
        {
            result += &(word[..1].to_uppercase() + &word[1..]);
        } else if ('₀'..='₉').contains(&c) {
            result.extend(char::from_digit(c as u32 - SUBSCRIPT_ZERO, 10));
        } else {
            result.push(c);
        }
    }
    result
}

/// `psi` is ψ and `Psi` is Ψ, but `PSI` is no letter.
fn greek_letter(word: &str) -> Option<char> {
    let &(lower, letter) = GREEK
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(word))?;
    if word == lower {
        Some(letter)
    } else if word[1..] == lower[1..] {
        letter.to_uppercase().next()
    } else {
        None
    }
}

/// Papers and PDF readers have several code points for one letter.
fn plain_letter(c: char) -> char {
    let shifted = |from: u32, to: char| char::from_u32(c as u32 - from + to as u32).unwrap_or(c);
    match c {
        'ϵ' | '𝜖' => 'ε',
        'µ' => 'μ',
        'ϕ' | '𝜙' => 'φ',
        'ϑ' => 'θ',
        'ϱ' => 'ρ',
        'ϰ' => 'κ',
        'ϒ' => 'Υ',
        '\u{2126}' => 'Ω',
        'ℎ' => 'h',
        '𝐴'..='𝑍' => shifted(0x1D434, 'A'),
        '𝑎'..='𝑧' => shifted(0x1D44E, 'a'),
        '𝛢'..='𝛺' => shifted(0x1D6E2, 'Α'),
        '𝛼'..='𝜔' => shifted(0x1D6FC, 'α'),
        _ => c,
    }
}

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// The work of comparing grows with the product of the lengths.
    const LONGEST_COMPARED: usize = 64;
    /// So many letters count as the start of a longer name.
    const SHORTEST_PREFIX: usize = 3;
    /// One slip is allowed in so many letters.
    const LETTERS_PER_SLIP: usize = 3;

    let typed = spelled_out(name).to_lowercase();
    if typed.len() > LONGEST_COMPARED {
        return None;
    }
    let distance = |candidate: &str| {
        let candidate = spelled_out(candidate).to_lowercase();
        if candidate.len() > LONGEST_COMPARED {
            usize::MAX
        } else if typed.len() >= SHORTEST_PREFIX
            && candidate != typed
            && candidate.starts_with(&typed)
        {
            1
        } else {
            strsim::osa_distance(&typed, &candidate)
        }
    };
    let (distance, best) = candidates
        .into_iter()
        .map(|candidate| (distance(candidate), candidate))
        .min()?;
    (distance <= typed.chars().count() / LETTERS_PER_SLIP).then_some(best)
}
