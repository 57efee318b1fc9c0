//! The side forms that nobody can type, which the built-in dictionary spells as people type them.

const RESPELLINGS: [(char, char); 8] = [
    ('訁', '言'),
    ('釒', '金'),
    ('糹', '糸'),
    ('飠', '食'),
    ('𥫗', '竹'),
    ('𤣩', '王'),
    ('牜', '牛'),
    ('𧾷', '足'),
];

/// How the built-in dictionary spells this form where it is a part, if that is not as itself.
pub fn respelling(form: char) -> Option<char> {
    RESPELLINGS.iter().find(|pair| pair.0 == form).map(|pair| pair.1)
}
