//! Compares heads, either exactly or with some leeway.
//!
//! With `-i`, for example, the head 水 becomes a test that also accepts 氵 and 氺.

use super::context::Context;
use crate::han::{self, Leeway};
use crate::model::eids::{NodeId, OwnedText, Text, Tree, base_characters};
use crate::model::requirement::{Feature, Positions, Requirement};

/// The most characters that a word's spellings may have in all. Their number grows
/// exponentially with the word's length, so beyond this the index is not asked for each of them.
const MAX_SPELLING_CHARACTERS: usize = 4096;

/// A test on a node's head.
#[derive(Clone, Debug)]
pub enum HeadTest {
    /// Accepts just this text.
    Exact(OwnedText),
    /// Accepts any one of these characters, with or without a variation selector.
    Forms(Box<[char]>),
    /// Accepts a word that has one character from each of these lists.
    Word(Box<[Vec<char>]>),
}

impl HeadTest {
    pub fn new(head: Text<'_>, leeway: Leeway) -> Self {
        if leeway.is_exact() {
            return HeadTest::Exact(head.into());
        }
        let word: Box<[Vec<char>]> = base_characters(&head.to_str()).map(|c| leeway.spellings(c)).collect();
        match &*word {
            [] => HeadTest::Exact(head.into()),
            [only] => HeadTest::Forms(only[..].into()),
            _ => HeadTest::Word(word),
        }
    }

    /// The test for a head that may be a part's, and so may be respelt in the built-in dictionary.
    pub fn of_part(head: Text<'_>, context: &Context) -> Self {
        if context.respells
            && !context.leeway.folds
            && let Some(form) = head.as_char()
            && let Some(respelling) = han::respelling(form)
        {
            let mut forms = context.leeway.spellings(form);
            forms.extend(context.leeway.spellings(respelling));
            return HeadTest::Forms(forms.into());
        }
        HeadTest::new(head, context.leeway)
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
            (HeadTest::Word(_), Text::Char(_)) => false,
            (HeadTest::Word(word), Text::Long(_)) => is_spelling_of_word(&head.to_str(), word),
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
            HeadTest::Word(word) => {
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

/// Whether the head, without its variation selectors, has a form of each character of the word.
fn is_spelling_of_word(head: &str, word: &[Vec<char>]) -> bool {
    let mut characters = base_characters(head);
    for forms in word {
        if !characters.next().is_some_and(|c| forms.contains(&c)) {
            return false;
        }
    }
    characters.next().is_none()
}

/// Every way to write the word with forms of its characters, or `None` if there are too many.
fn word_spellings(word: &[Vec<char>]) -> Option<Vec<String>> {
    let mut prefixes = vec![String::new()];
    for forms in word {
        if prefixes.len() * forms.len() * word.len() > MAX_SPELLING_CHARACTERS {
            return None;
        }

        let mut longer = Vec::new();
        for prefix in &prefixes {
            for form in forms {
                longer.push(format!("{prefix}{form}"));
            }
        }
        prefixes = longer;
    }
    Some(prefixes)
}
