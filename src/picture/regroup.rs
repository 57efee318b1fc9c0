//! Other ways to write a form, which are easier to draw.

use super::form::Form;
use super::geometry::Axis;
use super::operator::{Operator, Walls};

/// The same character, with the inner part joined to one of the outer part's own parts.
///
/// 麻 has no room left for 石, but ⿸麻石 is ⿸广⿱林石. Likewise ⿺礼口 is ⿰礻⿺乚口, and ⿴衣果 is ⿳亠果𧘇.
pub fn inner_part_moved_down(walls: Walls, outer: &Form, inner: &Form) -> Option<Form> {
    let operator = outer.operator?;
    let mut parts = outer.parts.to_vec();
    match operator {
        Operator::Enclosure(own_walls) if own_walls == walls => {
            let axis = if walls.bottom && walls.left != walls.right { Axis::X } else { Axis::Y };
            let mut pair = [parts[1].clone(), inner.clone()];
            if walls.along(axis) == [false, true] {
                pair.reverse();
            }
            parts[1] = Form::joining(Operator::Sequence(axis), &pair);
        }
        Operator::Sequence(axis) if walls.along(axis) == [true, true] && parts.len() == 2 => {
            parts.insert(1, inner.clone());
        }
        Operator::Sequence(axis) => {
            let position = match walls.along(axis) {
                [true, false] => parts.len() - 1,
                [false, true] if axis == Axis::X => 0,
                _ => return None,
            };
            parts[position] =
                Form::joining(Operator::Enclosure(walls), &[parts[position].clone(), inner.clone()]);
        }
        _ => return None,
    }
    Some(Form::joining(operator, &parts))
}

/// What is left of a form that has these strokes as one of its own parts, as 大 is of 太 without 丶.
pub fn without_part(whole: &Form, strokes: &Form) -> Option<Form> {
    let mut parts = whole.parts.to_vec();
    parts.remove(parts.iter().rposition(|part| part == strokes)?);
    let operator =
        whole.operator.filter(|&operator| operator != Operator::Subtraction && !parts.is_empty())?;
    Some(Form::joining(operator, &parts))
}
