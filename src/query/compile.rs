//! Lays a syntax tree out as operations, with each name and each repeated primary made once.

use foldhash::HashMap;

use super::QueryError;
use super::names::{Library, Meaning, Names, Origin};
use super::program::{Heads, MAX_VARIABLES, Op, OpId, Query};
use super::schedule::{self, Refusal};
use super::syntax::{ExprId, ExprKind, Operator, Primary, Repeat, Syntax};
use crate::diagnostic::Diagnostic;
use crate::eids::Text;
use crate::han;
use crate::pattern::{Context, HeadTest, Pattern, Regex};
use crate::stack;

/// Each is a pass over every entry. A list of heads joined by `or` counts as one.
const MAX_OPS: usize = 1000;

/// A place in the query or the library.
#[derive(Clone, Copy)]
struct Site {
    origin: Origin,
    statement: usize,
    offset: usize,
}

/// Also returns its warnings.
pub fn compile(
    syntax: &Syntax,
    context: &Context,
    library: &Library,
) -> Result<(Query, Vec<Diagnostic>), QueryError> {
    let Some((last, earlier)) = syntax.statements.split_last() else {
        return Err(Diagnostic::new(0, "the query is empty; try: contains 日").into());
    };
    if let Some(stray) = earlier.iter().find(|statement| statement.name.is_none()) {
        let message = "this statement defines nothing, and only the last is the query; to go on with it, use a comma or indent the next line";
        return Err(Diagnostic::new(stray.offset, message).into());
    }
    let (ops, sites, made, defined, variables, warnings) = Default::default();
    let mut compiler = Compiler {
        syntax,
        context,
        library,
        names: None,
        ops,
        sites,
        made,
        defined,
        variables,
        warnings,
        depth: 0,
    };
    let site = |statement, offset| Site { origin: Origin::Query, statement, offset };
    let result = compiler.definition(site(earlier.len(), last.offset))?;
    // Those that the query doesn't use are checked all the same.
    for (number, statement) in earlier.iter().enumerate() {
        compiler.definition(site(number, statement.offset))?;
    }
    let Compiler { ops, mut sites, warnings, .. } = compiler;
    // A name that is no use as the query is wrong where it is used, not where it is defined.
    if matches!(ops[result], Op::Defined(_)) {
        sites[result] = site(earlier.len(), last.offset);
    }
    let (facts, stages) =
        schedule::plan(&ops, result).map_err(|Refusal { op, message }| error(library, sites[op], message))?;
    Ok((
        Query {
            ops,
            facts,
            stages,
            result,
            fold_variants: context.fold_variants,
            counting: context.counting,
        },
        warnings,
    ))
}

fn error(library: &Library, site: Site, message: impl Into<String>) -> QueryError {
    let diagnostic = Diagnostic::new(site.offset, message);
    if site.origin == Origin::Library { library.locate(diagnostic) } else { diagnostic.into() }
}

struct Compiler<'a> {
    syntax: &'a Syntax,
    context: &'a Context,
    library: &'a Library,
    names: Option<Names<'a>>,
    ops: Vec<Op>,
    /// By operation.
    sites: Vec<Site>,
    made: HashMap<Primary, OpId>,
    defined: HashMap<Meaning, OpId>,
    variables: usize,
    warnings: Vec<Diagnostic>,
    depth: usize,
}

impl<'a> Compiler<'a> {
    fn add(&mut self, op: Op, site: Site) -> Result<OpId, QueryError> {
        if self.ops.len() == MAX_OPS {
            return Err(error(
                self.library,
                site,
                format!("the query is over the limit of {MAX_OPS} operators and different parts"),
            ));
        }
        self.ops.push(op);
        self.sites.push(site);
        Ok(self.ops.len() - 1)
    }

    fn syntax_of(&self, origin: Origin) -> &'a Syntax {
        self.names.as_ref().map_or(self.syntax, |names| names.syntax(origin))
    }

    /// The operation for the statement at `site`.
    fn definition(&mut self, site: Site) -> Result<OpId, QueryError> {
        let meaning = Meaning::Defined(site.origin, site.statement);
        let statement = &self.syntax_of(site.origin).statements[site.statement];
        if statement.name.is_none() {
            return self.expression(statement.body, site);
        }
        if let Some(&op) = self.defined.get(&meaning) {
            return Ok(op);
        }
        // Entered before its body, which may refer to it.
        let op = self.add(Op::Part, site)?;
        self.defined.insert(meaning, op);
        self.ops[op] = Op::Defined(self.expression(statement.body, site)?);
        Ok(op)
    }

    fn expression(&mut self, id: ExprId, within: Site) -> Result<OpId, QueryError> {
        self.depth += 1;
        let op = stack::descend(self.depth, || self.operation(id, within));
        self.depth -= 1;
        op
    }

    fn operation(&mut self, id: ExprId, within: Site) -> Result<OpId, QueryError> {
        let expression = &self.syntax_of(within.origin).expressions[id];
        let site = Site { offset: expression.offset, ..within };
        let op = match expression.kind {
            ExprKind::Primary(ref primary) => return self.primary(primary, site),
            ExprKind::Binary(Operator::Or, ..) => return self.union(id, site),
            ExprKind::Binary(operator, left, right) => {
                match self.whole_side_form([left, right], site).filter(|_| operator == Operator::Equals) {
                    Some(test) => Op::Binary(
                        operator,
                        self.primary(&Primary::Character, site)?,
                        self.add(Op::Heads(Heads::new(vec![test])), site)?,
                    ),
                    None => Op::Binary(operator, self.expression(left, site)?, self.expression(right, site)?),
                }
            }
            ExprKind::Strokes(operand, range) => Op::Strokes(self.expression(operand, site)?, range),
            ExprKind::Ordinal(ordinal, operand) => Op::Ordinal(ordinal, self.expression(operand, site)?),
            ExprKind::Cut(container, inside) => Op::Cut(container, self.expression(inside, site)?),
            ExprKind::Repeat(repeat, operand) => Op::Repeat(repeat, self.expression(operand, site)?),
        };
        self.add(op, site)
    }

    /// In `Character = 訁` the side form is no part, and so means only itself.
    fn whole_side_form(&self, operands: [ExprId; 2], site: Site) -> Option<HeadTest> {
        match operands.map(|id| &self.syntax_of(site.origin).expressions[id].kind) {
            [ExprKind::Primary(Primary::Character), ExprKind::Primary(Primary::Head(head))]
            | [ExprKind::Primary(Primary::Head(head)), ExprKind::Primary(Primary::Character)] => {
                han::respelling(Text::new(head).as_char()?)?;
                Some(HeadTest::new(Text::new(head), self.context.fold_variants))
            }
            _ => None,
        }
    }

    fn head_test(&self, head: &str) -> HeadTest {
        HeadTest::of_part(Text::new(head), self.context)
    }

    /// A run of `or`, with all its heads in one operation.
    fn union(&mut self, top: ExprId, site: Site) -> Result<OpId, QueryError> {
        let (mut pending, mut heads, mut others) = (vec![top], Vec::new(), Vec::new());
        while let Some(id) = pending.pop() {
            match &self.syntax_of(site.origin).expressions[id].kind {
                ExprKind::Binary(Operator::Or, left, right) => pending.extend([*right, *left]),
                ExprKind::Primary(Primary::Head(head)) => heads.push(self.head_test(head)),
                _ => others.push(self.expression(id, site)?),
            }
        }
        if !heads.is_empty() {
            others.push(self.add(Op::Heads(Heads::new(heads)), site)?);
        }
        others[1..]
            .iter()
            .try_fold(others[0], |union, &other| self.add(Op::Binary(Operator::Or, union, other), site))
    }

    fn primary(&mut self, primary: &Primary, site: Site) -> Result<OpId, QueryError> {
        if let Some(&op) = self.made.get(primary) {
            return Ok(op);
        }
        let library = self.library;
        let fail = |message: String| error(library, site, message);
        let op = match primary {
            Primary::Name(name) => return self.name(name, site),
            Primary::Character => Op::Character,
            Primary::Part => Op::Part,
            Primary::Anything => Op::Repeat(Repeat::AnyNumber, self.primary(&Primary::Part, site)?),
            Primary::Head(head) => Op::Heads(Heads::new(vec![self.head_test(head)])),
            Primary::Regex(source) => Op::Regex(Regex::new(source).map_err(fail)?),
            Primary::Pattern(text) => {
                Op::Pattern(Pattern::for_parts(text, self.context).map_err(|inner| {
                    error(library, Site { offset: site.offset + 1 + inner.offset, ..site }, inner.message)
                })?)
            }
            Primary::Font(number) => match self.context.fonts.get(number - 1) {
                Some(font) => Op::Font(font.clone()),
                None => return Err(fail(format!("there is no font {number}; name each font with -f FILE"))),
            },
            Primary::Variable(_) if self.variables == MAX_VARIABLES => {
                return Err(fail(format!(
                    "a query may have at most {MAX_VARIABLES} variables; write Part for one that is used once"
                )));
            }
            Primary::Variable(_) => {
                self.variables += 1;
                Op::Variable(self.variables - 1)
            }
        };
        let op = self.add(op, site)?;
        self.made.insert(primary.clone(), op);
        Ok(op)
    }

    fn name(&mut self, name: &str, site: Site) -> Result<OpId, QueryError> {
        let names = match &mut self.names {
            Some(names) => names,
            empty => empty.insert(Names::new(self.library, self.syntax).map_err(QueryError::InLibrary)?),
        };
        let namespace = &names.syntax(site.origin).statements[site.statement].namespace;
        let found = names.look_up(name, namespace, Meaning::Defined(site.origin, site.statement));
        let meaning = found.map_err(|message| error(self.library, site, message))?;
        if meaning == Meaning::Defined(Origin::Query, site.statement)
            && site.origin == Origin::Query
            && let Some(other) = names.namesake(name, meaning)
        {
            let message = format!(
                "this `{name}` means the name being defined, not {other}; write {other} to add to that"
            );
            self.warnings.push(Diagnostic::new(site.offset, message));
        }
        match (meaning, self.defined.get(&meaning)) {
            (_, Some(&op)) => Ok(op),
            (Meaning::Defined(origin, statement), None) => {
                let offset = names.syntax(origin).statements[statement].offset;
                self.definition(Site { origin, statement, offset })
            }
            (Meaning::Radical(radical), None) => {
                let op =
                    self.add(Op::Heads(Heads::new(vec![HeadTest::new(Text::Char(radical), true)])), site)?;
                self.defined.insert(meaning, op);
                Ok(op)
            }
        }
    }
}
