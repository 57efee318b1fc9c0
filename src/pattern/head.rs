//! Comparing heads, exactly or with variant forms folded.

use super::Context;
use crate::eids::{NodeId, OwnedText, Text, Tree, base_characters};
use crate::han;
use crate::need::{Feature, Need, Places};

/// When the spellings of a folded word have more characters in all, the index is not asked for each.
const MAX_SPELT: usize = 4096;

#[derive(Clone, Debug)]
pub enum HeadTest {
    Exact(OwnedText),
    /// Any of these characters, with or without a variation selector.
    Forms(Box<[char]>),
    /// A word whose characters may each be any variant.
    FoldedWord(Box<[char]>),
}

impl HeadTest {
    pub fn new(head: Text<'_>, fold_variants: bool) -> Self {
        if !fold_variants {
            return HeadTest::Exact(head.into());
        }
        match *base_characters(&head.to_str()).collect::<Box<[char]>>() {
            [] => HeadTest::Exact(head.into()),
            [only] => HeadTest::Forms(han::variants(only).into()),
            ref word => HeadTest::FoldedWord(word.into()),
        }
    }

    /// For a head that may be a part's.
    pub fn of_part(head: Text<'_>, context: &Context) -> Self {
        let respelt = head.as_char().filter(|_| context.respells && !context.fold_variants);
        match respelt.and_then(|form| Some([form, han::respelling(form)?])) {
            Some(forms) => HeadTest::Forms(forms.into()),
            None => HeadTest::new(head, context.fold_variants),
        }
    }

    /// False for a node with no head.
    #[inline]
    pub fn accepts_node(&self, tree: Tree<'_>, id: NodeId) -> bool {
        match self {
            HeadTest::Exact(head) => tree.head_is(id, head.as_text()),
            _ => tree.head(id).is_some_and(|head| self.accepts(head)),
        }
    }

    pub fn accepts(&self, head: Text<'_>) -> bool {
        match (self, head) {
            (HeadTest::Exact(wanted), _) => wanted.as_text() == head,
            (HeadTest::Forms(forms), Text::Char(c)) => forms.contains(&c),
            (HeadTest::Forms(forms), Text::Long(_)) => {
                let head = head.to_str();
                let mut chars = base_characters(&head);
                chars.next().is_some_and(|c| forms.contains(&c)) && chars.next().is_none()
            }
            (HeadTest::FoldedWord(word), Text::Long(_)) => {
                let head = head.to_str();
                let mut chars = base_characters(&head);
                word.iter().all(|&wanted| chars.next().is_some_and(|c| han::are_variants(c, wanted)))
                    && chars.next().is_none()
            }
            _ => false,
        }
    }

    /// The single characters that it accepts.
    pub fn characters(&self) -> &[char] {
        match self {
            HeadTest::Exact(OwnedText::Char(c)) => std::slice::from_ref(c),
            HeadTest::Forms(forms) => forms,
            _ => &[],
        }
    }

    /// The heads that it accepts, give or take variation selectors. `None` if they are too many.
    pub fn spellings(&self) -> Option<Vec<OwnedText>> {
        Some(match self {
            HeadTest::Exact(text) => vec![text.clone()],
            HeadTest::Forms(forms) => forms.iter().copied().map(OwnedText::Char).collect(),
            HeadTest::FoldedWord(word) => {
                spellings(word)?.iter().map(|word| Text::new(word).into()).collect()
            }
        })
    }

    pub fn need(&self, places: Places) -> Need {
        let has = |head| Need::has(Feature::Head(head), places);
        self.spellings().map_or(Need::Always, |heads| Need::any(heads.into_iter().map(has)))
    }
}

fn spellings(word: &[char]) -> Option<Vec<String>> {
    let mut spellings = vec![String::new()];
    for &c in word {
        let forms = han::variants(c);
        if spellings.len() * forms.len() * word.len() > MAX_SPELT {
            return None;
        }
        let extended = |start: &String| forms.iter().map(|form| format!("{start}{form}")).collect::<Vec<_>>();
        spellings = spellings.iter().flat_map(extended).collect();
    }
    Some(spellings)
}
