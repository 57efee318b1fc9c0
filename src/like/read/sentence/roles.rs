//! Decides what each word for a place is doing in a sentence.
//!
//! 右边 gives the place of the next part in 右边一个乔, and of the last in 乔在右边. In 桥的右边 it is a
//! side of the last. 山的右边加个空 and 勤的左边加阝 look alike and differ in just this, so each role that
//! a word may have makes a reading of its own.

use super::keyword::{Edit, Keyword};
use super::token::{Meaning, Token};
use crate::like::costs::Cost;

/// The most ways to give the words of one sentence their roles.
const MAX_ASSIGNMENTS: usize = 4;

const LESS_USUAL: Cost = 2;
const UNUSUAL: Cost = 5;
/// A place that is given to nothing. The sentence has then been only half understood.
const UNUSED: Cost = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// 左边一个木, and the 下に of 田の下に力.
    PlaceOfNext,
    /// "water on the left", and the "over" of "rain over field".
    PlaceOfLast,
    /// 日在木上面
    PlaceOfLastButOne,
    /// 柳的右边
    SideOfLast,
    /// "the right side of 海"
    SideOfNext,
    /// The 左边 of 河去掉左边, which is a further part: that side of the last one.
    RemovedSide,
    /// The 里面 of 去掉里面的两横, which only helps to find a part. Other tokens have this role too.
    None,
}

/// A role for each token of a sentence.
#[derive(Clone)]
pub struct Assignment {
    pub roles: Vec<Role>,
    pub cost: Cost,
    pub has_unused_place: bool,
}

/// `tokens` are the significant tokens and the pauses of one path.
pub fn assignments(tokens: &[&Token]) -> Vec<Assignment> {
    let mut assignments = vec![Assignment { roles: Vec::new(), cost: 0, has_unused_place: false }];
    for place in 0..tokens.len() {
        let mut extended = Vec::new();
        for (role, cost) in possible_roles(tokens, place) {
            for earlier in &assignments {
                let roles = [&earlier.roles[..], &[role]].concat();
                let has_unused_place = earlier.has_unused_place || (role, cost) == (Role::None, UNUSED);
                extended.push(Assignment { roles, cost: earlier.cost + cost, has_unused_place });
            }
        }
        extended.sort_by_key(|assignment| assignment.cost);
        extended.truncate(MAX_ASSIGNMENTS);
        assignments = extended;
    }
    assignments
}

fn is_part(token: &Token) -> bool {
    matches!(token.meaning, Meaning::Part(_))
}

/// Whether the token is the last of a part's mention.
fn ends_part(token: &Token) -> bool {
    is_part(token) || matches!(token.keyword(), Some(Keyword::Radical(_) | Keyword::OtherFormAfter))
}

/// What is around a word for a place.
struct Surroundings {
    last: Option<Keyword>,
    next: Option<Keyword>,
    parts_before: usize,
    /// Whether a part comes just before it, or before its 的.
    follows_part: bool,
    /// Whether a part comes next, after nothing but such words as 加一个.
    leads_to_part: bool,
    /// Whether the clause has had a 在 or an "on", with no more than one part since.
    follows_at: bool,
}

impl Surroundings {
    fn of(tokens: &[&Token], place: usize) -> Surroundings {
        let (before, after) = (&tokens[..place], &tokens[place + 1..]);
        let is_lead_in = |token: &Token| {
            matches!(token.meaning, Meaning::Count { .. })
                || matches!(
                    token.keyword(),
                    Some(
                        Keyword::Plus
                            | Keyword::Of
                            | Keyword::OtherForm
                            | Keyword::Place(_)
                            | Keyword::Half(_)
                            | Keyword::Pause
                    )
                )
        };
        let last_but_of = before.iter().rfind(|token| token.keyword() != Some(Keyword::Of));
        let last_but_part =
            before.iter().rfind(|token| token.keyword() != Some(Keyword::Of) && !ends_part(token));
        // In 湖のつくりのへん, the first side is the part that the second is of.
        let follows_side = matches!(before, [.., side, of]
            if matches!(side.keyword(), Some(Keyword::Half(_))) && of.keyword() == Some(Keyword::Of));
        Surroundings {
            last: before.last().and_then(|token| token.keyword()),
            next: after.first().and_then(|token| token.keyword()),
            parts_before: before.iter().filter(|token| is_part(token)).count(),
            follows_part: follows_side || last_but_of.is_some_and(|token| ends_part(token)),
            leads_to_part: after.iter().find(|token| !is_lead_in(token)).is_some_and(|token| is_part(token)),
            follows_at: last_but_part.is_some_and(|token| token.keyword() == Some(Keyword::At)),
        }
    }
}

fn possible_roles(tokens: &[&Token], index: usize) -> Vec<(Role, Cost)> {
    let keyword = tokens[index].keyword();
    if let Some(Keyword::Radical(Some(_))) = keyword {
        // 雨字头 is 雨, but 学字头 is the top of 学.
        return vec![(Role::None, 0), (Role::SideOfLast, UNUSUAL)];
    }
    let Some(Keyword::Place(place) | Keyword::Half(place) | Keyword::Toward(place)) = keyword else {
        return vec![(Role::None, 0)];
    };
    let around = Surroundings::of(tokens, index);
    let is_half = matches!(keyword, Some(Keyword::Half(_)));
    let is_toward = matches!(keyword, Some(Keyword::Toward(_))) || around.last == Some(Keyword::At);
    let is_before_edit = matches!(around.next, Some(Keyword::Edit(_)));
    let is_after_edit = matches!(around.last, Some(Keyword::Edit(_)));
    let is_before_of = around.next == Some(Keyword::Of);

    let is_qualifier = around.leads_to_part && (is_after_edit || (is_before_of && around.follows_part));
    let mut roles = vec![(Role::None, if is_qualifier { 1 } else { UNUSED })];
    if around.leads_to_part && !is_after_edit {
        let cost = if is_toward && around.parts_before > 0 { UNUSUAL } else { 0 };
        roles.push((Role::PlaceOfNext, cost));
    }
    if around.parts_before > 0 {
        let cost = if is_toward {
            0
        } else if around.leads_to_part {
            UNUSUAL
        } else {
            LESS_USUAL
        };
        roles.push((Role::PlaceOfLast, cost));
    }
    if around.parts_before > 1 && around.follows_part && (around.follows_at || !around.leads_to_part) {
        roles.push((Role::PlaceOfLastButOne, if around.follows_at { 0 } else { UNUSUAL }));
    }

    if place.as_side().is_some() && !is_toward {
        if around.follows_part && !around.follows_at {
            let has_of = around.last == Some(Keyword::Of);
            let is_usual = is_half || is_before_edit || !around.leads_to_part;
            let cost = Cost::from(!has_of) * LESS_USUAL + Cost::from(!is_usual) * UNUSUAL;
            roles.push((Role::SideOfLast, if has_of || is_usual { cost } else { UNUSUAL + cost }));
        }
        if is_before_of && around.leads_to_part {
            roles.push((Role::SideOfNext, 0));
        }
        if around.last == Some(Keyword::Edit(Edit::Without)) && around.parts_before > 0 {
            roles.push((Role::RemovedSide, if around.leads_to_part { LESS_USUAL } else { 0 }));
        }
    }
    roles
}
