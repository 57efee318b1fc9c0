//! Turns a syntax tree into a graph of operations.
//!
//! Each name and each different primary becomes one operation, however often it is used. So in
//! `木 left of 木` both operands are the same operation, and a recursive name becomes a cycle.

use foldhash::HashMap;

use super::error::QueryError;
use super::library::Library;
use super::names::{Names, Referent, StatementId, StatementOrigin};
use super::program::{HeadSet, MAX_VARIABLES, Op, OpId, Query};
use super::schedule::schedule;
use super::syntax::{ExprId, ExprKind, Operator, Primary, Repeat, Syntax};
use crate::han::{self, Leeway};
use crate::matching::pattern::{Context, HeadTest, Pattern, Regex};
use crate::model::eids::Text;
use crate::support::diagnostic::Diagnostic;
use crate::support::stack;

/// The most operations in a query. Each is a pass over every entry, so this bounds a search's time.
/// A list of heads joined by `or` counts as one.
const MAX_OPS: usize = 1000;

pub struct CompiledQuery {
    pub query: Query,
    pub warnings: Vec<Diagnostic>,
}

/// What a compiled query is to find. An operation has the same number each time that a query is compiled.
#[derive(Clone, Copy)]
pub enum Focus {
    Whole,
    /// What one of its operations does.
    Parts(OpId),
    /// The root, if one of its operations finds that.
    Root(OpId),
}

/// Compiles the last statement as the query, with the others as its definitions.
pub fn compile(
    syntax: &Syntax,
    context: &Context,
    library: &Library,
    focus: Focus,
) -> Result<CompiledQuery, QueryError> {
    let Some((_, definitions)) = syntax.statements.split_last() else {
        return Err(Diagnostic::new(0, "the query is empty; try: contains 日").into());
    };
    if let Some(stray) = definitions.iter().find(|statement| statement.name.is_none()) {
        let message = "this statement defines nothing, and only the last is the query; to go on with it, use a comma or indent the next line";
        return Err(Diagnostic::new(stray.offset, message).into());
    }

    let mut compiler = QueryCompiler::new(syntax, context, library);
    let last = StatementId { origin: StatementOrigin::Query, index: definitions.len() };
    let result = compiler.statement(last)?;

    // Definitions that the query doesn't use are checked all the same.
    for index in 0..definitions.len() {
        compiler.statement(StatementId { origin: StatementOrigin::Query, index })?;
    }

    // If a name is no use as the query, the mistake is where it is used, not where it is defined.
    if matches!(compiler.ops[result], Op::Defined(_)) {
        compiler.sites[result] = compiler.start_of(last);
    }
    match focus {
        Focus::Whole => compiler.finish(result),
        Focus::Parts(op) => compiler.finish(op),
        Focus::Root(op) => {
            let site = compiler.sites[op];
            let character = compiler.primary(&Primary::Character, site)?;
            let root = compiler.add(Op::Binary(Operator::Equals, character, op), site)?;
            compiler.finish(root)
        }
    }
}

/// A place in the query or the library.
#[derive(Clone, Copy)]
struct Site {
    statement: StatementId,
    /// The byte offset in the whole text that the statement is in.
    offset: usize,
}

struct QueryCompiler<'a> {
    syntax: &'a Syntax,
    context: &'a Context,
    library: &'a Library,
    /// The table of names. It is built when the first name is met, since that reads the library.
    names: Option<Names<'a>>,
    ops: Vec<Op>,
    /// Where each operation was written.
    sites: Vec<Site>,
    op_of_primary: HashMap<Primary, OpId>,
    op_of_referent: HashMap<Referent, OpId>,
    variable_count: usize,
    anything: Option<OpId>,
    warnings: Vec<Diagnostic>,
    /// The depth of the recursion over expressions, for [`stack::descend`].
    depth: usize,
}

impl<'a> QueryCompiler<'a> {
    fn new(syntax: &'a Syntax, context: &'a Context, library: &'a Library) -> Self {
        QueryCompiler {
            syntax,
            context,
            library,
            names: None,
            ops: Vec::new(),
            sites: Vec::new(),
            op_of_primary: HashMap::default(),
            op_of_referent: HashMap::default(),
            variable_count: 0,
            anything: None,
            warnings: Vec::new(),
            depth: 0,
        }
    }

    /// Checks and orders the operations, and makes the query that finds the parts of `result`.
    fn finish(self, result: OpId) -> Result<CompiledQuery, QueryError> {
        let schedule = match schedule(&self.ops, result) {
            Ok(schedule) => schedule,
            Err(error) => return Err(self.error(self.sites[error.op], error.message)),
        };
        let query = Query {
            ops: self.ops,
            facts: schedule.facts,
            stages: schedule.stages,
            result,
            anything: self.anything,
            fold_variants: self.context.leeway.folds,
            counting: self.context.counting,
        };
        Ok(CompiledQuery { query, warnings: self.warnings })
    }

    fn error(&self, site: Site, message: impl Into<String>) -> QueryError {
        let diagnostic = Diagnostic::new(site.offset, message);
        match site.statement.origin {
            StatementOrigin::Library => self.library.error(&diagnostic),
            StatementOrigin::Query => QueryError::InQuery(diagnostic),
        }
    }

    fn add(&mut self, op: Op, site: Site) -> Result<OpId, QueryError> {
        if self.ops.len() == MAX_OPS {
            let message = format!("the query is over the limit of {MAX_OPS} operators and different parts");
            return Err(self.error(site, message));
        }
        self.ops.push(op);
        self.sites.push(site);
        Ok(self.ops.len() - 1)
    }

    fn add_heads(&mut self, tests: Vec<HeadTest>, site: Site) -> Result<OpId, QueryError> {
        self.add(Op::Heads(HeadSet::new(tests)), site)
    }

    fn head_test(&self, head: &str) -> HeadTest {
        HeadTest::of_part(Text::new(head), self.context)
    }

    /// Returns the syntax tree that a statement is in.
    fn syntax_of(&self, statement: StatementId) -> &'a Syntax {
        match &self.names {
            Some(names) => names.syntax(statement.origin),
            // Only a name leads into the library.
            None => self.syntax,
        }
    }

    fn start_of(&self, statement: StatementId) -> Site {
        let offset = self.syntax_of(statement).statements[statement.index].offset;
        Site { statement, offset }
    }

    /// Returns the operation for a statement. A definition is compiled only the first time.
    fn statement(&mut self, id: StatementId) -> Result<OpId, QueryError> {
        let statement = &self.syntax_of(id).statements[id.index];
        if statement.name.is_none() {
            return self.expression(statement.body, id);
        }
        if let Some(&op) = self.op_of_referent.get(&Referent::Statement(id)) {
            return Ok(op);
        }

        // The body may refer to the name, so a placeholder reserves the name's operation first.
        let op = self.add(Op::Part, self.start_of(id))?;
        self.op_of_referent.insert(Referent::Statement(id), op);
        let body = self.expression(statement.body, id)?;
        self.ops[op] = Op::Defined(body);
        Ok(op)
    }

    /// Compiles an expression of `statement`, with enough stack for the recursion.
    fn expression(&mut self, id: ExprId, statement: StatementId) -> Result<OpId, QueryError> {
        self.depth += 1;
        let op = stack::descend(self.depth, || self.expression_by_kind(id, statement));
        self.depth -= 1;
        op
    }

    fn expression_by_kind(&mut self, id: ExprId, statement: StatementId) -> Result<OpId, QueryError> {
        let expression = &self.syntax_of(statement).expressions[id];
        let site = Site { statement, offset: expression.offset };
        let op = match expression.kind {
            ExprKind::Primary(ref primary) => return self.primary(primary, site),
            ExprKind::Binary(Operator::Or, ..) => return self.union(id, site),
            ExprKind::Binary(operator, left, right) => return self.binary(operator, left, right, site),
            ExprKind::Strokes(operand, range) => Op::Strokes(self.expression(operand, statement)?, range),
            ExprKind::Ordinal(ordinal, operand) => Op::Ordinal(ordinal, self.expression(operand, statement)?),
            ExprKind::Cut(container, sequence) => Op::Cut(container, self.expression(sequence, statement)?),
            ExprKind::Repeat(repeat, operand) => Op::Repeat(repeat, self.expression(operand, statement)?),
        };
        self.add(op, site)
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: ExprId,
        right: ExprId,
        site: Site,
    ) -> Result<OpId, QueryError> {
        if operator == Operator::Equals
            && let Some(test) = self.side_form_as_whole_character(left, right, site.statement)
        {
            let character = self.primary(&Primary::Character, site)?;
            let side_form = self.add_heads(vec![test], site)?;
            return self.add(Op::Binary(operator, character, side_form), site);
        }

        let left = self.expression(left, site.statement)?;
        let right = self.expression(right, site.statement)?;
        self.add(Op::Binary(operator, left, right), site)
    }

    /// Returns the test for the side form, if the operands of `=` are as in `Character = 訁`.
    ///
    /// The built-in dictionary spells a side form differently where it is a part, and a head's
    /// usual test allows for that. Here the side form is no part, and so means only itself.
    fn side_form_as_whole_character(
        &self,
        left: ExprId,
        right: ExprId,
        statement: StatementId,
    ) -> Option<HeadTest> {
        let expressions = &self.syntax_of(statement).expressions;
        let head = match (&expressions[left].kind, &expressions[right].kind) {
            (ExprKind::Primary(Primary::Character), ExprKind::Primary(Primary::Head(head)))
            | (ExprKind::Primary(Primary::Head(head)), ExprKind::Primary(Primary::Character)) => {
                Text::new(head)
            }
            _ => return None,
        };
        let is_side_form = head.as_char().and_then(han::respelling).is_some();
        if is_side_form { Some(HeadTest::new(head, self.context.leeway)) } else { None }
    }

    /// Compiles a whole run of `or`. All its heads share one operation, and so one pass over a tree.
    fn union(&mut self, root: ExprId, site: Site) -> Result<OpId, QueryError> {
        let expressions = &self.syntax_of(site.statement).expressions;
        let mut head_tests = Vec::new();
        let mut alternatives = Vec::new();
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            match &expressions[id].kind {
                ExprKind::Binary(Operator::Or, left, right) => pending.extend([*right, *left]),
                ExprKind::Primary(Primary::Head(head)) => head_tests.push(self.head_test(head)),
                _ => alternatives.push(self.expression(id, site.statement)?),
            }
        }
        if !head_tests.is_empty() {
            alternatives.push(self.add_heads(head_tests, site)?);
        }

        let mut union = alternatives[0];
        for &alternative in &alternatives[1..] {
            union = self.add(Op::Binary(Operator::Or, union, alternative), site)?;
        }
        Ok(union)
    }

    fn primary(&mut self, primary: &Primary, site: Site) -> Result<OpId, QueryError> {
        if let Some(&op) = self.op_of_primary.get(primary) {
            return Ok(op);
        }
        let op = match primary {
            // A name's meaning depends on where it stands, so it is not shared by its spelling.
            Primary::Name(name) => return self.name(name, site),
            Primary::Character => Op::Character,
            Primary::Part => Op::Part,
            Primary::Anything if self.context.is_for_text => {
                let item = self.add(Op::Part, site)?;
                self.anything = Some(item);
                Op::Repeat(Repeat::AnyNumber, item)
            }
            Primary::Anything => Op::Repeat(Repeat::AnyNumber, self.primary(&Primary::Part, site)?),
            Primary::Head(head) => Op::Heads(HeadSet::new(vec![self.head_test(head)])),
            Primary::Regex(source) => self.regex(source, site)?,
            Primary::Pattern(source) => self.pattern(source, site)?,
            Primary::Font(number) => self.font(*number, site)?,
            Primary::Variable(_) => self.new_variable(site)?,
        };

        let id = self.add(op, site)?;
        self.op_of_primary.insert(primary.clone(), id);
        Ok(id)
    }

    fn regex(&self, source: &str, site: Site) -> Result<Op, QueryError> {
        match Regex::new(source) {
            Ok(regex) => Ok(Op::Regex(regex)),
            Err(message) => Err(self.error(site, message)),
        }
    }

    fn pattern(&self, source: &str, site: Site) -> Result<Op, QueryError> {
        match Pattern::for_parts(source, self.context) {
            Ok(pattern) => Ok(Op::Pattern(pattern)),
            Err(error) => {
                // The error's offset counts from just after the opening backquote.
                let offset = site.offset + '`'.len_utf8() + error.offset;
                Err(self.error(Site { offset, ..site }, error.message))
            }
        }
    }

    fn font(&self, number: usize, site: Site) -> Result<Op, QueryError> {
        match self.context.fonts.get(number - 1) {
            Some(font) => Ok(Op::Font(font.clone())),
            None => Err(self.error(site, format!("there is no font {number}; name each font with -f FILE"))),
        }
    }

    fn new_variable(&mut self, site: Site) -> Result<Op, QueryError> {
        if self.variable_count == MAX_VARIABLES {
            let message = format!(
                "a query may have at most {MAX_VARIABLES} variables; write Part for one that is used once"
            );
            return Err(self.error(site, message));
        }
        let number = self.variable_count;
        self.variable_count += 1;
        Ok(Op::Variable(number))
    }

    fn name(&mut self, name: &str, site: Site) -> Result<OpId, QueryError> {
        let found = self.names()?.look_up(name, site.statement);
        let referent = found.map_err(|message| self.error(site, message))?;

        // `Water is Water or 冫` is recursive, though it was probably meant to add to the radical.
        if referent == Referent::Statement(site.statement)
            && site.statement.origin == StatementOrigin::Query
            && let Some(other) = self.names()?.shadowed_by(name)
        {
            let message = format!(
                "this `{name}` means the name being defined, not {other}; write {other} to add to that"
            );
            self.warnings.push(Diagnostic::new(site.offset, message));
        }

        match referent {
            Referent::Statement(id) => self.statement(id),
            Referent::Radical(radical) => self.radical(radical, site),
        }
    }

    fn names(&mut self) -> Result<&Names<'a>, QueryError> {
        match &mut self.names {
            Some(names) => Ok(names),
            empty => {
                let library = self.library.syntax().map_err(QueryError::InLibrary)?;
                Ok(empty.insert(Names::new(library, self.syntax)))
            }
        }
    }

    fn radical(&mut self, radical: char, site: Site) -> Result<OpId, QueryError> {
        if let Some(&op) = self.op_of_referent.get(&Referent::Radical(radical)) {
            return Ok(op);
        }
        // A name covers all its radical's forms, even without -i.
        let leeway = Leeway { folds: true, ..self.context.leeway };
        let op = self.add_heads(vec![HeadTest::new(Text::Char(radical), leeway)], site)?;
        self.op_of_referent.insert(Referent::Radical(radical), op);
        Ok(op)
    }
}
