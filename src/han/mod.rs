//! Facts about Han characters: variant forms, stroke counts and the names of the radicals.
//! build.rs makes the tables from dicts/.

include!(concat!(env!("OUT_DIR"), "/folds.rs"));

/// By code point; 0 where the count is unknown.
static STROKES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/strokes.bin"));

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

pub fn strokes(c: char) -> Option<u32> {
    STROKES.get(c as usize).filter(|&&count| count > 0).map(|&count| count.into())
}

/// The 214 Kangxi radicals in order, with their Unicode names.
pub fn radicals() -> impl Iterator<Item = (&'static str, char)> {
    include_str!("../../dicts/radicals.txt").lines().filter_map(|line| {
        let (radical, name) = line.split_once('\t')?;
        Some((name, radical.chars().next()?))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forms_of_one_component_are_variants() {
        for (a, b) in [
            ('⼼', '忄'),
            ('⺾', '艸'),
            ('⺡', '氺'),
            ('\u{F900}', '\u{8C48}'),
            ('⻖', '邑'),
            ('⺫', '罒'),
            ('⺫', '目'),
        ] {
            assert!(are_variants(a, b) && variants(a).contains(&b) && variants(b).contains(&a));
        }
        for (a, b) in [('月', '肉'), ('阜', '邑'), ('目', '罒'), ('日', '曰')] {
            assert!(!are_variants(a, b) && !variants(a).contains(&b));
        }
    }

    #[test]
    fn side_forms_have_their_own_stroke_counts() {
        assert_eq!(['水', '氵', '⺡', '㇀', 'x'].map(strokes), [Some(4), Some(3), Some(3), Some(1), None]);
        assert_eq!(radicals().count(), 214);
    }
}
