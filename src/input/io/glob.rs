//! File-name globs as POSIX's fnmatch has them, which is how grep reads `--include`.
//!
//! | glob | matches |
//! |---|---|
//! | `*`, `?` | any run of characters, and any one, a slash included |
//! | `[a-f]`, `[!a-f]`, `[^a-f]` | one character in a set, or not in it |
//! | `[[:digit:]]` | one character of a class, inside a set |
//! | `\*` | the character after the backslash |
//!
//! The glob crate does the matching. It has no classes or escapes, so a glob is first rewritten in its syntax.

use std::ops::RangeInclusive;

use glob::Pattern;

use crate::support::system::file_names::comparable;

type CharacterRange = RangeInclusive<char>;

#[derive(Clone, Debug)]
pub struct Glob(Pattern);

impl Glob {
    /// Any text is a glob. A `[` that is never closed stands for itself.
    pub fn new(text: &str) -> Glob {
        let mut rewritten = String::new();
        let mut rest = text;
        while let Some(c) = take_char(&mut rest) {
            match c {
                // To the crate, `**` is a wildcard of another kind.
                '*' if rewritten.ends_with('*') => {}
                '*' | '?' => rewritten.push(c),
                '\\' => rewritten += &Pattern::escape(&take_char(&mut rest).unwrap_or(c).to_string()),
                '[' => rewritten += &take_set(&mut rest).unwrap_or_else(|| Pattern::escape("[")),
                _ => rewritten.push(c),
            }
        }
        Glob(Pattern::new(&rewritten).expect("it has no `**` and no open set"))
    }

    /// A glob that follows the system's rules for names, and is for [`Glob::matches_name`].
    pub fn for_names(text: &str) -> Glob {
        Glob::new(&comparable(text))
    }

    pub fn matches_name(&self, name: &str) -> bool {
        self.matches(&comparable(name))
    }

    /// Whether the glob matches all of `name`.
    pub fn matches(&self, name: &str) -> bool {
        self.0.matches(name)
    }
}

fn take_char(text: &mut &str) -> Option<char> {
    let c = text.chars().next()?;
    *text = &text[c.len_utf8()..];
    Some(c)
}

/// Rewrites what follows a `[`. If no `]` closes it, nothing is taken.
fn take_set(text: &mut &str) -> Option<String> {
    let is_negated = text.starts_with(['!', '^']);
    let mut rest = if is_negated { &text[1..] } else { *text };
    // The first member may be a `]`, which then closes nothing.
    let mut ranges = take_member(&mut rest)?;
    while !rest.starts_with(']') {
        ranges.extend(take_member(&mut rest)?);
    }
    *text = &rest[1..];

    let negation = if is_negated { "!" } else { "" };
    let bracket = if ranges.iter().any(|range| range.contains(&']')) { "]" } else { "" };
    // No name has a zero. It comes first so that no `!` or `-` does, and so that the set is never empty.
    let mut set = format!("[{negation}{bracket}\0-\0");
    for (first, last) in ranges.into_iter().map(CharacterRange::into_inner) {
        let first = if first == ']' { '^' } else { first };
        let last = if last == ']' { '\\' } else { last };
        set.extend([first, '-', last]);
    }
    Some(set + "]")
}

fn take_member(text: &mut &str) -> Option<Vec<CharacterRange>> {
    if let Some((name, rest)) = text.strip_prefix("[:").and_then(|rest| rest.split_once(":]")) {
        *text = rest;
        let is_member = class_named(name);
        let last = if matches!(name, "digit" | "xdigit") { '\x7F' } else { char::MAX };
        let members: Vec<char> = ('\0'..=last).filter(|&c| is_member(c)).collect();
        let runs = members.chunk_by(|&a, &b| u32::from(a) + 1 == u32::from(b));
        return Some(runs.map(|run| run[0]..=run[run.len() - 1]).collect());
    }
    let first = take_set_char(text)?;
    // A hyphen just before the `]` is a member, and makes no range.
    if text.starts_with('-') && !text.starts_with("-]") {
        take_char(text);
        return Some(vec![first..=take_set_char(text)?]);
    }
    Some(vec![first..=first])
}

/// Reads one character of a set: `a`, `\a`, or the locale's `[.a.]` or `[=a=]`, which here are just `a`.
fn take_set_char(text: &mut &str) -> Option<char> {
    for (opening, closing) in [("[.", ".]"), ("[=", "=]")] {
        if let Some(mut inside) = text.strip_prefix(opening)
            && let Some(c) = take_char(&mut inside)
            && let Some(rest) = inside.strip_prefix(closing)
        {
            *text = rest;
            return Some(c);
        }
    }
    match take_char(text)? {
        '\\' => take_char(text),
        c => Some(c),
    }
}

/// As in fnmatch, a class that doesn't exist has no members.
fn class_named(name: &str) -> fn(char) -> bool {
    match name {
        "alnum" => |c| c.is_alphabetic() || c.is_ascii_digit(),
        "alpha" => char::is_alphabetic,
        "blank" => |c| matches!(c, ' ' | '\t' | '\u{3000}'),
        "cntrl" => char::is_control,
        "digit" => |c| c.is_ascii_digit(),
        "graph" => |c| !c.is_control() && !c.is_whitespace(),
        "lower" => char::is_lowercase,
        "print" => |c| !c.is_control(),
        "punct" => |c| !c.is_control() && !c.is_whitespace() && !c.is_alphanumeric(),
        "space" => char::is_whitespace,
        "upper" => char::is_uppercase,
        "xdigit" => |c| c.is_ascii_hexdigit(),
        _ => |_| false,
    }
}

#[cfg(test)]
mod tests {
    use super::Glob;

    #[test]
    fn a_question_mark_is_one_character_and_not_one_byte() {
        assert!(Glob::new("?.txt").matches("想.txt"));
        assert!(Glob::new("[一-龥][[:alpha:]]").matches("想像"));
        assert!(!Glob::new("???").matches("想"));
    }

    #[test]
    fn many_stars_end_quickly() {
        assert!(!Glob::new(&"*a".repeat(200)).matches(&"a".repeat(199)));
    }

    #[cfg(all(unix, target_env = "gnu"))]
    mod against_the_c_library {
        use std::ffi::CString;

        use proptest::collection::vec;
        use proptest::prelude::*;
        use proptest::sample::select;

        use super::Glob;
        use crate::testing::seeded;

        const PIECES: [&str; 17] = [
            "*",
            "?",
            "a",
            "b",
            "1",
            ".",
            "/",
            "-",
            "]",
            r"\*",
            r"\a",
            "[a-c]",
            "[!a]",
            "[^1b]",
            "[]a-]",
            "[[:digit:].]",
            r"[\][.b.]]",
        ];

        fn fnmatch(glob: &str, name: &str) -> bool {
            let glob = CString::new(glob).unwrap();
            let name = CString::new(name).unwrap();
            // SAFETY: both strings end in a zero byte, and outlive the call.
            unsafe { libc::fnmatch(glob.as_ptr(), name.as_ptr(), 0) == 0 }
        }

        proptest! {
            #![proptest_config(seeded(20_000))]

            #[test]
            fn globs_match_as_fnmatch_says(
                pieces in vec(select(&PIECES[..]), 0..5),
                is_left_open: bool,
                name in vec(select(&["a", "b", "1", ".", "/", "-", "]", "*", "["][..]), 0..5),
            ) {
                let glob = pieces.concat() + if is_left_open { "[" } else { "" };
                let name = name.concat();
                prop_assert_eq!(Glob::new(&glob).matches(&name), fnmatch(&glob, &name), "{} on {}", glob, name);
            }
        }
    }
}
