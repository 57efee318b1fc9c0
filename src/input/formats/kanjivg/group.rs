//! The tree of stroke groups by which KanjiVG describes a character.

/// Some strokes, which may be a named element and may be divided further. It is one `<g>` of the XML.
#[derive(Clone, Debug, Default)]
pub struct StrokeGroup {
    /// The character or component that the strokes draw, if they have a name.
    pub element: Option<String>,
    /// Which piece this is, from "1", of an element that is written in several. KanjiVG calls it `part`.
    pub piece: Option<String>,
    /// A number that tells apart two split elements with the same name.
    pub number: Option<String>,
    /// Where the group lies within its parent, such as `left` or `kamae`.
    pub position: Option<String>,
    /// Whether the group was joined from pieces that had other things written between them.
    pub is_interrupted: bool,
    /// The groups inside this one, in writing order. Strokes outside any of them count as an unnamed one.
    pub children: Vec<StrokeGroup>,
}

impl StrokeGroup {
    /// The operator by which this element encloses others, if it is an element that is known to.
    pub fn enclosing_operator(&self) -> Option<char> {
        let element = self.element.as_deref()?.parse().ok()?;
        // KanjiVG marks a たれ and a にょう by their positions, so an unmarked one encloses nothing.
        crate::han::enclosing_operator(element).filter(|operator| !matches!(operator, '⿸' | '⿺'))
    }

    /// Whether this is a later piece of the element that `earlier` starts.
    pub fn continues(&self, earlier: &StrokeGroup) -> bool {
        self.is_later_piece()
            && earlier.piece.is_some()
            && self.element == earlier.element
            && self.number == earlier.number
    }

    fn is_later_piece(&self) -> bool {
        self.element.is_some() && self.piece.as_ref().is_some_and(|piece| piece != "1")
    }

    /// Whether the group is only strokes, with no name, position or divisions.
    pub fn is_loose_strokes(&self) -> bool {
        self.element.is_none() && self.position.is_none() && self.children.is_empty()
    }
}
