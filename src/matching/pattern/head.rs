//! Compares heads, either exactly or with variant forms folded together.
//!
//! With `-i`, for example, the head 水 becomes a test that also accepts 氵 and 氺.

use super::context::Context;
use crate::han;
use crate::model::eids::{NodeId, OwnedText, Text, Tree, base_characters};
use crate::model::requirement::{Feature, Positions, Requirement};

/// The most characters that a folded word's spellings may have in all. Their number grows
/// exponentially with the word's length, so beyond this the index is not asked for each of them.
const MAX_SPELLING_CHARACTERS: usize = 4096;

/// A test on a node's head.
#[derive(Clone, Debug)]
pub enum HeadTest {
    /// Accepts just this text.
    Exact(OwnedText),
    /// Accepts any one of these characters, with or without a variation selector.
    Forms(Box<[char]>),
    /// Accepts this word, with any variant in place of each character.
    FoldedWord(Box<[char]>),
}

impl HeadTest {
    pub fn new(head: Text<'_>, fold_variants: bool) -> Self {
        if !fold_variants {
            return HeadTest::Exact(head.into());
        }
        let characters: Box<[char]> = base_characters(&head.to_str()).collect();
        match *characters {
            [] => HeadTest::Exact(head.into()),
            [only] => HeadTest::Forms(han::component_forms(only).into()),
            _ => HeadTest::FoldedWord(characters),
        }
    }

    /// The test for a head that may be a part's, and so may be respelt in the built-in dictionary.
    pub fn of_part(head: Text<'_>, context: &Context) -> Self {
        if context.respells
            && !context.fold_variants
            && let Some(form) = head.as_char()
            && let Some(respelling) = han::respelling(form)
        {
            return HeadTest::Forms([form, respelling].into());
        }
        HeadTest::new(head, context.fold_variants)
    }

    /// Whether the node has a head that passes the test.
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
            (HeadTest::Forms(forms), Text::Long(_)) => is_one_of_forms(&head.to_str(), forms),
            (HeadTest::FoldedWord(_), Text::Char(_)) => false,
            (HeadTest::FoldedWord(word), Text::Long(_)) => is_variant_of_word(&head.to_str(), word),
        }
    }

    /// The single characters that the test accepts.
    pub fn characters(&self) -> &[char] {
        match self {
            HeadTest::Exact(OwnedText::Char(c)) => std::slice::from_ref(c),
            HeadTest::Forms(forms) => forms,
            _ => &[],
        }
    }

    /// The heads that the test accepts, give or take variation selectors, or `None` if they are too many.
    pub fn spellings(&self) -> Option<Vec<OwnedText>> {
        match self {
            HeadTest::Exact(text) => Some(vec![text.clone()]),
            HeadTest::Forms(forms) => Some(forms.iter().copied().map(OwnedText::Char).collect()),
            HeadTest::FoldedWord(word) => {
                let spellings = word_spellings(word)?;
                Some(spellings.iter().map(|spelling| Text::new(spelling).into()).collect())
            }
        }
    }

    /// What an entry must have if the test is to accept a head at one of `places`.
    pub fn requirement(&self, places: Positions) -> Requirement {
        let Some(heads) = self.spellings() else {
            return Requirement::Always;
        };
        Requirement::any(heads.into_iter().map(|head| Requirement::has(Feature::Head(head), places)))
    }
}

/// Whether the head, without its variation selectors, is a single one of these characters.
fn is_one_of_forms(head: &str, forms: &[char]) -> bool {
    let mut characters = base_characters(head);
    let Some(first) = characters.next() else {
        return false;
    };
    forms.contains(&first) && characters.next().is_none()
}

/// Whether the head, without its variation selectors, has a variant of each character of the word.
fn is_variant_of_word(head: &str, word: &[char]) -> bool {
    let mut characters = base_characters(head);
    for &wanted in word {
        if !characters.next().is_some_and(|c| han::are_forms_of_one(c, wanted)) {
            return false;
        }
    }
    characters.next().is_none()
}

/// Every way to write the word with variants of its characters, or `None` if there are too many.
fn word_spellings(word: &[char]) -> Option<Vec<String>> {
    let mut prefixes = vec![String::new()];
    for &c in word {
        let forms = han::component_forms(c);
        if prefixes.len() * forms.len() * word.len() > MAX_SPELLING_CHARACTERS {
            return None;
        }

        let mut longer = Vec::new();
        for prefix in &prefixes {
            for form in &forms {
                longer.push(format!("{prefix}{form}"));
            }
        }
        prefixes = longer;
    }
    Some(prefixes)
}
