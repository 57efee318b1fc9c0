//! The forms of one component, and the radicals.

include!(concat!(env!("OUT_DIR"), "/folds.rs"));

/// Shapes that stand for either of two radicals, which stay apart from each other.
const SHARED_SHAPES: [(char, char); 4] = [('阝', '阜'), ('阝', '邑'), ('⺫', '目'), ('⺫', '网')];

/// The form that stands for all the forms of the same component.
pub fn fold(c: char) -> char {
    FOLDS.binary_search_by_key(&c, |pair| pair.0).map_or(c, |found| FOLDS[found].1)
}

/// Whether two characters are forms of one component.
pub fn are_variants(a: char, b: char) -> bool {
    let (a, b) = (fold(a), fold(b));
    a == b || SHARED_SHAPES.contains(&(a, b)) || SHARED_SHAPES.contains(&(b, a))
}

/// Every character that is a variant of `c`, and `c` itself.
pub fn variants(c: char) -> Vec<char> {
    let own = fold(c);
    let sharing = SHARED_SHAPES.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).filter(|pair| pair.0 == own);
    let leaders: Vec<char> = [own].into_iter().chain(sharing.map(|pair| pair.1)).collect();
    let mut forms = leaders.clone();
    for leader in leaders {
        let rest = &UNFOLDS[UNFOLDS.partition_point(|pair| pair.0 < leader)..];
        forms.extend(rest.iter().take_while(|pair| pair.0 == leader).map(|pair| pair.1));
    }
    forms
}

/// The 214 Kangxi radicals in order, with their Unicode names.
pub fn radicals() -> impl Iterator<Item = (&'static str, char)> {
    include_str!("../../dicts/radicals.txt").lines().filter_map(|line| {
        let (radical, name) = line.split_once('\t')?;
        Some((name, radical.chars().next()?))
    })
}
