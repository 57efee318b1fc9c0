//! File-name globs as POSIX's fnmatch has them, which is how grep reads `--include`.
//!
//! | glob | matches |
//! |---|---|
//! | `*`, `?` | any run of characters, and any one, a slash included |
//! | `[a-f]`, `[!a-f]`, `[^a-f]` | one character in a set, or not in it |
//! | `[[:digit:]]` | one character of a class, inside a set |
//! | `\*` | the character after the backslash |
//!
//! The glob crates have no classes or escapes, and the C library's function would take `?` for one byte.

use crate::support::system::file_names::comparable;

/// One step of a glob.
#[derive(Clone, Debug)]
enum GlobToken {
    AnyRun,
    AnyOne,
    Literal(char),
    Set { members: Vec<Member>, is_negated: bool },
}

/// One item between a set's brackets.
#[derive(Clone, Copy, Debug)]
enum Member {
    /// The characters from the first to the second. One character is a range of one.
    Range(char, char),
    Class(fn(char) -> bool),
}

#[derive(Clone, Debug)]
pub struct Glob {
    tokens: Vec<GlobToken>,
}

impl Glob {
    /// Any text is a glob. A `[` that is never closed stands for itself.
    pub fn new(text: &str) -> Glob {
        let mut tokens = Vec::new();
        let mut rest = text;
        while let Some(c) = take_char(&mut rest) {
            tokens.push(match c {
                '*' => GlobToken::AnyRun,
                '?' => GlobToken::AnyOne,
                '\\' => GlobToken::Literal(take_char(&mut rest).unwrap_or('\\')),
                '[' => take_set(&mut rest).unwrap_or(GlobToken::Literal('[')),
                other => GlobToken::Literal(other),
            });
        }
        Glob { tokens }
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
        let mut tokens = &self.tokens[..];
        let mut rest = name;
        // After a mismatch, the last star takes one more character and matching goes on from there.
        // Earlier stars never need to, so the time is at most the product of the two lengths.
        let mut after_last_star: Option<(&[GlobToken], &str)> = None;
        loop {
            match tokens.split_first() {
                None if rest.is_empty() => return true,
                Some((GlobToken::AnyRun, later)) => {
                    after_last_star = Some((later, rest));
                    tokens = later;
                    continue;
                }
                Some((token, later)) if rest.starts_with(|c| token.accepts(c)) => {
                    take_char(&mut rest);
                    tokens = later;
                    continue;
                }
                None | Some(_) => {}
            }
            let Some((later, unmatched)) = &mut after_last_star else { return false };
            if take_char(unmatched).is_none() {
                return false;
            }
            tokens = later;
            rest = unmatched;
        }
    }
}

impl GlobToken {
    fn accepts(&self, c: char) -> bool {
        match self {
            GlobToken::AnyRun | GlobToken::AnyOne => true,
            GlobToken::Literal(literal) => *literal == c,
            GlobToken::Set { members, is_negated } => {
                members.iter().any(|member| member.has(c)) != *is_negated
            }
        }
    }
}

impl Member {
    fn has(self, c: char) -> bool {
        match self {
            Member::Range(first, last) => (first..=last).contains(&c),
            Member::Class(is_in_class) => is_in_class(c),
        }
    }
}

fn take_char(text: &mut &str) -> Option<char> {
    let c = text.chars().next()?;
    *text = &text[c.len_utf8()..];
    Some(c)
}

/// Reads what follows a `[`. If no `]` closes it, nothing is taken.
fn take_set(text: &mut &str) -> Option<GlobToken> {
    let is_negated = text.starts_with(['!', '^']);
    let mut rest = if is_negated { &text[1..] } else { *text };
    // The first member may be a `]`, which then closes nothing.
    let mut members = vec![take_member(&mut rest)?];
    while !rest.starts_with(']') {
        members.push(take_member(&mut rest)?);
    }
    *text = &rest[1..];
    Some(GlobToken::Set { members, is_negated })
}

fn take_member(text: &mut &str) -> Option<Member> {
    if let Some((name, rest)) = text.strip_prefix("[:").and_then(|rest| rest.split_once(":]")) {
        *text = rest;
        return Some(Member::Class(class_named(name)));
    }
    let first = take_set_char(text)?;
    // A hyphen just before the `]` is a member, and makes no range.
    if text.starts_with('-') && !text.starts_with("-]") {
        take_char(text);
        return Some(Member::Range(first, take_set_char(text)?));
    }
    Some(Member::Range(first, first))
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
