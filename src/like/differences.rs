//! Says in a few words how an entry differs from a description.

use super::align::{Grain, Sought, leaves_scrap};
use super::costs::Cost;
use super::figure::{Figure, Role, Word};
use super::placement::misplacement;
use super::score::Scorer;

const MAX_REMARKS: usize = 3;
/// A part with no name is spelt with at most so many characters.
const MAX_SPELLING: usize = 7;

pub fn describe(
    sought: &Sought,
    words: &[Word],
    entry: &Figure,
    distance: Cost,
    scorer: &mut Scorer,
) -> String {
    if distance == 0 {
        return "same".into();
    }
    let figure = &sought.figure;
    // Odd strokes are left unpaired, so that what differs is whole parts, which have names.
    scorer.alignment.pair_parts(sought, entry, Grain::Coarse);
    scorer.alignment.retain(figure, entry, |alignment, piece| {
        !leaves_scrap(&alignment.found, entry, piece.found)
            && !leaves_scrap(&alignment.sought, figure, piece.sought)
    });
    let alike = scorer.alignment.pieces.len();
    let moved = misplacement(&scorer.alignment.pieces, figure, entry, false);
    scorer.pair_left_overs(sought, entry);
    let said = |id: usize| match figure.nodes[id].role {
        Role::Called(word) => words[word as usize].0.clone(),
        _ => spell(figure, id),
    };
    let alignment = &scorer.alignment;
    let mut remarks: Vec<String> = Vec::new();
    for (place, piece) in alignment.pieces.iter().enumerate() {
        let (seen, said) = (spell(entry, piece.found), said(piece.sought));
        match piece.found {
            _ if (place < alike && piece.cost == 0) || seen == said => {}
            0 if place < alike && figure.nodes[piece.sought].form.is_some() => {
                remarks.push(format!("looks like {said}"))
            }
            0 if place >= alike => remarks.push("shares only some strokes".into()),
            _ => remarks.push(format!("has {seen} for {said}")),
        }
    }
    let lacking: Vec<String> = alignment.lacking(figure).map(said).collect();
    let extra: Vec<String> = alignment.extra(entry).map(|id| spell(entry, id)).collect();
    for (verb, parts) in [("lacks", lacking), ("also has", extra)] {
        let more = if parts.len() > MAX_REMARKS { " …" } else { "" };
        remarks.extend(
            (!parts.is_empty())
                .then(|| format!("{verb} {}{more}", parts[..parts.len().min(MAX_REMARKS)].join(" "))),
        );
    }
    remarks.extend(
        (moved > 0).then(|| if figure.is_list() { "in another order" } else { "arranged otherwise" }.into()),
    );
    remarks.dedup();
    if remarks.len() > MAX_REMARKS {
        remarks.splice(MAX_REMARKS.., ["…".into()]);
    }
    match remarks.is_empty() {
        true if figure.doubt > 0 => "fits a guess at what was meant".into(),
        true => "drawn a little otherwise".into(),
        false => remarks.join(", "),
    }
}

/// A node's character, or else a short IDS of it.
fn spell(figure: &Figure, top: usize) -> String {
    let (mut text, mut id) = (String::new(), top);
    for length in 0.. {
        let Some(node) = figure.nodes[..figure.span(top).end].get(id) else { break };
        if length == MAX_SPELLING {
            return text + "…";
        }
        let is_whole = node.form.is_some() || figure.is_leaf(id);
        match (is_whole, node.joint.operator(), figure.children(id).count()) {
            (true, ..) => text.push(
                node.form
                    .or(char::from_u32(node.class).filter(|&c| c != '\0'))
                    .filter(|c| !c.is_control())
                    .unwrap_or('？'),
            ),
            (_, Some('⿰'), 3) => text.push('⿲'),
            (_, Some('⿱'), 3) => text.push('⿳'),
            (_, Some('@'), _) => text.push('⿴'),
            // These have their marks as their first children.
            (_, Some('⿾' | '⿿' | '〾' | '㇯') | None, _) => {}
            (_, Some(operator), _) => text.push(operator),
        }
        id = if is_whole { node.end as usize } else { id + 1 };
    }
    text
}
