//! Checks a token tree, and turns it into a syntax tree.

use super::keywords::{Keyword, keyword_phrases, spelling};
use super::layout::{Branch, BranchId, TokenTree};
use super::token::Symbol;
use super::{ExprId, Kind, Operator, Primary, Relation, Statement, Syntax, qualify};
use crate::diagnostic::{Diagnostic, excerpt, nearest};
use crate::eids::base_characters;
use crate::han;
use crate::stack;

const MAX_NAMESPACE_DEPTH: usize = 32;

pub fn translate(text: &str, tree: TokenTree) -> Result<Syntax, Diagnostic> {
    let mut translator = Translator { text, branches: &tree.branches, syntax: Syntax::default(), depth: 0 };
    translator.statements(&tree.statements, "", 0)?;
    translator.syntax.warnings.sort_by_key(|warning| warning.offset);
    Ok(translator.syntax)
}

struct Translator<'a> {
    text: &'a str,
    branches: &'a [Branch],
    syntax: Syntax,
    depth: usize,
}

impl<'a> Translator<'a> {
    fn statements(&mut self, ids: &[BranchId], namespace: &str, depth: usize) -> Result<(), Diagnostic> {
        for &id in ids {
            let branch = &self.branches[id];
            let offset = branch.token.span.start;
            let (name, body) = match &branch.token.symbol {
                Symbol::Prefix(_) if depth == MAX_NAMESPACE_DEPTH => {
                    return Err(Diagnostic::new(
                        offset,
                        format!("over the limit of {MAX_NAMESPACE_DEPTH} nested namespaces"),
                    ));
                }
                Symbol::Prefix(name) => {
                    self.operand_of(branch)?;
                    self.statements(self.block(branch), &qualify(namespace, name), depth + 1)?;
                    continue;
                }
                Symbol::Define(name) => {
                    let (first, rest) = self.operand_of(branch)?;
                    let first = self.expression(first, true)?;
                    (Some(name.clone()), self.apply_all(first, rest)?)
                }
                _ => (None, self.expression(id, true)?),
            };
            self.syntax.statements.push(Statement { namespace: namespace.into(), name, body, offset });
        }
        Ok(())
    }

    /// The statements of a `prefix`: those in its brackets, or else those indented under it.
    fn block(&self, prefix: &'a Branch) -> &'a [BranchId] {
        match prefix.children[..] {
            [only] => match &self.branches[only] {
                Branch { token, children, before_partner: Some(inside), .. }
                    if matches!(token.symbol, Symbol::Open { container: None, .. })
                        && token.repeat.is_none()
                        && *inside == children.len() =>
                {
                    children
                }
                _ => &prefix.children,
            },
            _ => &prefix.children,
        }
    }

    fn error(&self, branch: &Branch, message: String) -> Diagnostic {
        Diagnostic::new(branch.token.span.start, message)
    }

    /// The first child, which must be there, and the rest.
    fn operand_of(&self, branch: &'a Branch) -> Result<(BranchId, &'a [BranchId]), Diagnostic> {
        let is_there = |first: BranchId| {
            branch.before_partner != Some(0) && self.branches[first].after != Some(Symbol::Comma)
        };
        let found = branch.children.split_first().filter(|(first, _)| is_there(**first));
        found.map(|(first, rest)| (*first, rest)).ok_or_else(|| {
            let word = branch.token.spelling(self.text);
            let advice = match word.to_ascii_lowercase().as_str() {
                "second" | "not" | "and" => format!("; the radical of that name is Radical.{word}"),
                _ => ", such as 日, Water or Part".to_owned(),
            };
            Diagnostic::new(branch.token.span.end, format!("expected a part after `{word}`{advice}"))
        })
    }

    /// `at_start` says whether a missing left operand is `Character`, or else `Part`.
    fn expression(&mut self, id: BranchId, at_start: bool) -> Result<ExprId, Diagnostic> {
        self.depth += 1;
        let expression = stack::descend(self.depth, || self.whole(&self.branches[id], at_start));
        self.depth -= 1;
        expression
    }

    fn whole(&mut self, branch: &'a Branch, at_start: bool) -> Result<ExprId, Diagnostic> {
        let offset = branch.token.span.start;
        let word = || branch.token.spelling(self.text);
        let (mut first, rest) = match &branch.token.symbol {
            Symbol::Primary(primary) => {
                (self.syntax.add(Kind::Primary(primary.clone()), offset), &branch.children[..])
            }
            Symbol::Open { container, .. } => {
                let (inside, rest) =
                    self.up_to_partner(branch, at_start && container.is_none(), "a closing bracket")?;
                (
                    container
                        .map_or(inside, |container| self.syntax.add(Kind::Cut(container, inside), offset)),
                    rest,
                )
            }
            Symbol::Either => self.up_to_partner(branch, at_start, "`or`, as in either 日 or 月")?,
            Symbol::From => self.range(branch)?,
            Symbol::Ordinal(ordinal) => {
                let (operand, rest) = self.operand_of(branch)?;
                let operand = self.expression(operand, false)?;
                (self.syntax.add(Kind::Ordinal(*ordinal, operand), offset), rest)
            }
            Symbol::Operator(Operator::Or | Operator::Then | Operator::With) => {
                let advice =
                    if branch.token.starts_line { "; to go on from the line above, indent it" } else { "" };
                return Err(self.error(branch, format!("expected a part before `{}`{advice}", word())));
            }
            symbol if symbol.is_infix() => {
                let left_out = if at_start { Primary::Character } else { Primary::Part };
                let left = self.syntax.add(Kind::Primary(left_out), offset);
                return self.apply(left, branch, None);
            }
            _ => return Err(self.unexpected(branch, None)),
        };
        if let Some(repeat) = branch.token.repeat {
            first = self.syntax.add(Kind::Repeat(repeat, first), offset);
        }
        if let (Symbol::Primary(_), Some(&next)) = (&branch.token.symbol, rest.first())
            && !self.branches[next].token.symbol.is_infix()
        {
            return Err(self.unexpected(&self.branches[next], Some(branch)));
        }
        self.apply_all(first, rest)
    }

    /// The expression between a token and its partner, and the token's later children.
    fn up_to_partner(
        &mut self,
        branch: &'a Branch,
        at_start: bool,
        partner: &str,
    ) -> Result<(ExprId, &'a [BranchId]), Diagnostic> {
        let (first, rest) = self.operand_of(branch)?;
        let missing = || {
            self.error(
                branch,
                format!("`{}` must be followed by {partner}", branch.token.spelling(self.text)),
            )
        };
        let (inside, after) = rest.split_at(branch.before_partner.ok_or_else(missing)? - 1);
        let first = self.expression(first, at_start)?;
        Ok((self.apply_all(first, inside)?, after))
    }

    fn range(&mut self, from: &'a Branch) -> Result<(ExprId, &'a [BranchId]), Diagnostic> {
        let (start, after) = self.up_to_partner(from, false, "`to`, as in from 日 to 月")?;
        let (end, more) = self.operand_of(&self.branches[after[0]])?;
        let (end, offset) = (self.expression(end, false)?, from.token.span.start);
        let anything = self.syntax.add(Kind::Primary(Primary::Anything), offset);
        let tail = self.syntax.add(Kind::Binary(Operator::Then, anything, end), offset);
        let whole = self.syntax.add(Kind::Binary(Operator::Then, start, tail), offset);
        Ok((self.apply_all(whole, more)?, &after[1..]))
    }

    fn apply_all(&mut self, first: ExprId, operators: &[BranchId]) -> Result<ExprId, Diagnostic> {
        operators.iter().try_fold(first, |left, &id| {
            self.depth += 1;
            let applied = stack::descend(self.depth, || self.apply(left, &self.branches[id], Some(left)));
            self.depth -= 1;
            applied
        })
    }

    /// `written` is the left operand if the user wrote one.
    fn apply(
        &mut self,
        left: ExprId,
        branch: &'a Branch,
        written: Option<ExprId>,
    ) -> Result<ExprId, Diagnostic> {
        let offset = branch.token.span.start;
        let operator = match branch.token.symbol {
            _ if written.is_some() && branch.after == Some(Symbol::Semicolon) => {
                return Err(self.error(
                    branch,
                    "a semicolon can't stand inside an expression's brackets; did you mean a comma?".into(),
                ));
            }
            Symbol::Strokes(range) => {
                let applied = self.syntax.add(Kind::Strokes(left, range), offset);
                return self.apply_all(applied, &branch.children);
            }
            Symbol::Operator(operator) => operator,
            Symbol::And => Operator::Equals,
            _ => return Err(self.unexpected(branch, None)),
        };
        let (operand, rest) = self.operand_of(branch)?;
        let right = self.expression(operand, false)?;
        self.warn_of_likely_slips(branch, operator, left, &self.branches[operand]);
        let applied = self.syntax.add(Kind::Binary(operator, left, right), offset);
        self.apply_all(applied, rest)
    }

    /// `branch` stands where it can't. `before` is the part that it follows.
    fn unexpected(&self, branch: &Branch, before: Option<&Branch>) -> Diagnostic {
        // A misspelt operator reads as a name, either this one or the one before.
        let is_radical = |name: &str| {
            han::radical_called(name).is_some() || !han::parts_called(&name.to_lowercase()).is_empty()
        };
        for suspect in [Some(branch), before].into_iter().flatten() {
            if let Symbol::Primary(Primary::Name(name)) = &suspect.token.symbol
                && !is_radical(name)
                && let Some(keyword) = likely_keyword(name)
            {
                return self.error(
                    suspect,
                    format!("expected an operator, not `{name}`; did you mean `{keyword}`?"),
                );
            }
        }
        let word = branch.token.spelling(self.text);
        let message = match branch.token.symbol {
            Symbol::To => "expected `from` before `to`, as in from 日 to 月".into(),
            Symbol::Define(_) | Symbol::Prefix(_) => {
                format!("`{word}` must start a statement; put ; before it, or start its line further left")
            }
            Symbol::Primary(Primary::Name(_)) if !is_radical(&word) && before.is_some() => {
                format!(
                    "expected an operator, not `{word}`; some are `contains`, `left of`, `above`, `below` and `or`"
                )
            }
            _ => format!(
                "expected an operator before `{word}`, such as `contains`, `left of` or `or`; -p takes a plain list of parts"
            ),
        };
        self.error(branch, message)
    }

    fn warn_of_likely_slips(&mut self, branch: &Branch, operator: Operator, left: ExprId, operand: &Branch) {
        let is_contains =
            |operator| matches!(operator, Operator::Relation(Relation::Contains) | Operator::Count { .. });
        let is_named = |branch: &Branch| {
            matches!(branch.token.symbol, Symbol::Primary(Primary::Head(_) | Primary::Name(_)))
        };
        let first_child = |branch: &Branch| branch.children.first().map(|&id| &self.branches[id]);
        let suggest_not_contains = |not: &Branch, part: &Branch| {
            let part = part.token.spelling(self.text);
            self.error(not, format!("this leaves out only what is {part} itself; to leave out what contains it, write `, not contains {part}`"))
        };
        // The next operator on the line, which takes this one's operand as its own.
        let chained = first_child(operand)
            .filter(|next| matches!(operand.token.symbol, Symbol::Primary(_)) && !next.token.starts_line);
        let left_is_contains =
            matches!(self.syntax.expressions[left].kind, Kind::Binary(inner, ..) if is_contains(inner));
        let warning = match chained.map(|next| (next, &next.token.symbol)) {
            _ if branch.token.symbol == Symbol::And && branch.after == Some(Symbol::Comma) => {
                self.error(branch, "the comma says all that is needed; leave out `and`".into())
            }
            _ if branch.token.symbol == Symbol::And => {
                let equals = spelling(Keyword::Operator(Operator::Equals));
                self.error(branch, format!("`and` means `{equals}`, one part that is both; for two conditions use a comma: contains 日, contains 月"))
            }
            _ if operator == Operator::Not
                && branch.after == Some(Symbol::Comma)
                && left_is_contains
                && is_named(operand)
                && operand.children.is_empty() =>
            {
                suggest_not_contains(branch, operand)
            }
            Some((next, Symbol::Operator(Operator::Not))) if is_contains(operator) && is_named(operand) => {
                match first_child(next) {
                    Some(part) if is_named(part) => suggest_not_contains(next, part),
                    _ => self.chained_warning(next, operand),
                }
            }
            Some((next, &Symbol::Operator(again)))
                if (again == operator && matches!(again, Operator::Relation(_) | Operator::Not))
                    || (is_contains(again) && is_contains(operator) && is_named(operand)) =>
            {
                self.chained_warning(next, operand)
            }
            Some((next, Symbol::Strokes(_)))
                if is_contains(operator)
                    && matches!(operand.token.symbol, Symbol::Primary(Primary::Head(_))) =>
            {
                self.chained_warning(next, operand)
            }
            _ => match &operand.token.symbol {
                Symbol::Primary(Primary::Head(word))
                    if is_contains(operator) && self.is_bare_word(word, operand) =>
                {
                    let word = excerpt(word);
                    self.error(operand, format!("this is one head, as in a word list, which \"{word}\" says plainly; for several parts use -p {word}"))
                }
                _ => return,
            },
        };
        self.syntax.warnings.push(warning);
    }

    fn is_bare_word(&self, head: &str, branch: &Branch) -> bool {
        base_characters(head).nth(1).is_some() && self.text[branch.token.span.clone()] == *head
    }

    fn chained_warning(&self, next: &Branch, operand: &Branch) -> Diagnostic {
        let (word, part) = (next.token.spelling(self.text), operand.token.spelling(self.text));
        self.error(next, format!("this `{word}` applies to {part} alone; to apply it to all that comes before, put a comma before it"))
    }
}

fn likely_keyword(name: &str) -> Option<&'static str> {
    let starts_phrase =
        |phrase: &&str| phrase.split(' ').next().is_some_and(|first| first.eq_ignore_ascii_case(name));
    keyword_phrases()
        .find(starts_phrase)
        .or_else(|| nearest(name, keyword_phrases()).filter(|_| name.len() > 3))
}
