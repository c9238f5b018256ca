//! The pest parser for `grammar.pest`, and the view of its trees that the readers use.

use std::rc::Rc;
use std::sync::{LazyLock, Mutex};

use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};
use pest::pratt_parser::{Assoc, Op, PrattParser};
use pest::{Parser, Token};

use super::{Diagnostic, Name, Named, Source, Span, count, expected, scan};

#[derive(pest_derive::Parser)]
#[grammar = "grammar.pest"]
struct Grammar;

/// What the parser needs to know of a language.
pub struct Syntax {
    pub start: Rule,
    pub line_comments: &'static [&'static str],
    pub keywords: &'static [&'static str],
    /// The keyword that starts a declaration.
    pub opener: &'static str,
    /// The keywords that are values, and those that a class or a number follows to make one.
    pub literals: &'static [&'static str],
    pub before_class: &'static [&'static str],
    pub before_number: &'static [&'static str],
    /// The keywords that can only go on with what precedes them.
    pub sequels: &'static [&'static str],
    /// Those that an error need not offer after an operand.
    pub obvious: &'static [&'static str],
    /// The variable whose fields may stand without it.
    pub implicit_receiver: Option<&'static str>,
    /// The rules that count towards the limit on nesting.
    pub nesting: &'static [Rule],
    /// A rule, and those of its children that follow each other in the text, but each put a level on the term.
    pub links: &'static [(Rule, &'static [Rule])],
    /// Advice on a usual mistake, from the code before and after the point where reading failed.
    pub hint: fn(before: &str, after: &str) -> Option<String>,
}

/// Parses `source`, nested at most so deep and into terms at most so high, and gives the parts of its start rule to `read`.
pub fn parse<T>(
    source: &Rc<Source>,
    (syntax, most_levels, height): (&Syntax, usize, Option<usize>),
    read: impl FnOnce(Children) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let (code, unclosed_comment) = scan::without_comments(&source.text, syntax.line_comments);
    if let Some(at) = unclosed_comment {
        let error = Diagnostic::error("syntax", "this comment is never closed")
            .at(&source.span(at..source.text.ceil_char_boundary(at + 2)));
        return Err(error.help("end it with `*/`").incomplete(true));
    }
    // A few brackets, such as those of a class, are no level. Far more might overflow a browser's stack.
    if let Some(at) =
        scan::bracket_inside(&code, most_levels + 8).and_then(|_| scan::bracket_inside(&code, most_levels))
    {
        return Err(nesting_error(source, at, most_levels));
    }
    let pairs = Grammar::parse(syntax.start, &code)
        .map_err(|error| explain(source, &code, (syntax, most_levels), &error))?;
    if let Some(at) = too_deep(pairs.clone(), syntax, most_levels) {
        return Err(nesting_error(source, at, most_levels));
    }
    if let Some((at, most)) = height.and_then(|most| too_high(pairs.clone(), syntax, most).zip(height)) {
        let error = height_error("term", most).at(&source.span(at..at));
        return Err(error.note("each operator, selector and declaration in a row is a level"));
    }
    read(Children::new(pairs, source.span(0..code.len())))
}

/// Why the text from `node` on is not the start rule of `syntax`.
pub fn error_in(node: &Node, syntax: &Syntax, most_levels: usize) -> Option<Diagnostic> {
    let start = node.pair.as_span().start();
    let code = " ".repeat(start) + &node.pair.get_input()[start..];
    let error = Grammar::parse(syntax.start, &code).err()?;
    Some(explain(&node.source, &code, (syntax, most_levels), &error).incomplete(false))
}

fn too_deep(pairs: Pairs<Rule>, syntax: &Syntax, most_levels: usize) -> Option<usize> {
    let mut depth = 0;
    for token in pairs.tokens() {
        match token {
            Token::Start { rule, pos } if syntax.nesting.contains(&rule) && depth > most_levels => {
                return Some(pos.pos());
            }
            Token::Start { rule, .. } if syntax.nesting.contains(&rule) => depth += 1,
            Token::End { rule, .. } if syntax.nesting.contains(&rule) => depth -= 1,
            _ => {}
        }
    }
    None
}

fn too_high(pairs: Pairs<Rule>, syntax: &Syntax, most_levels: usize) -> Option<usize> {
    // For each open node: its links, the height of its highest child, and how many links it has had.
    let mut open: Vec<(&[Rule], usize, usize)> = Vec::new();
    for token in pairs.tokens() {
        match token {
            Token::Start { rule, .. } => {
                let links = syntax.links.iter().find(|(parent, _)| *parent == rule);
                open.push((links.map_or(&[], |(_, links)| links), 0, 0));
            }
            Token::End { rule, pos } => {
                let own = open.pop().map_or(0, |(_, highest, length)| highest + length);
                let Some((links, highest, length)) = open.last_mut() else { continue };
                (*highest, *length) = (own.max(*highest), *length + usize::from(links.contains(&rule)));
                if *highest + *length > most_levels {
                    return Some(pos.pos());
                }
            }
        }
    }
    None
}

pub fn height_error(noun: &str, most_levels: usize) -> Diagnostic {
    Diagnostic::error("nesting", format!("the {noun} is more than {} deep", count(most_levels, "level")))
        .help("jstep in a terminal has no such limit")
}

fn nesting_error(source: &Rc<Source>, at: usize, most_levels: usize) -> Diagnostic {
    Diagnostic::error("nesting", format!("this is nested more than {} deep", count(most_levels, "level")))
        .at(&source.span(at..at))
        .help("give some of the inner parts a name of their own")
}

fn explain(
    source: &Rc<Source>,
    code: &str,
    (syntax, most_levels): (&Syntax, usize),
    error: &Error<Rule>,
) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    if let Some(at) = scan::open_brackets(code).get(most_levels) {
        return nesting_error(source, *at, most_levels);
    } else if let ErrorVariant::CustomError { .. } = error.variant {
        // pest gives up when the stack runs low, which is far past the limit.
        return nesting_error(source, at, most_levels);
    }
    let (mut at, mut tokens) = attempts(syntax, code).unwrap_or((at, Vec::new()));
    // At the end of a word, the parser has also tried to make it longer. If it has tried nothing else, the word is a
    // keyword that cannot stand here. Either way, what is wanted shows when the text is cut at the fault.
    let word = scan::last_word(&code[..at]);
    if !word.is_empty() {
        let fault = if tokens.iter().any(|token| token == " ") { at } else { at - word.len() };
        if let Some(wanted) =
            attempts(syntax, &format!("{} \0", &code[..fault])).filter(|(end, _)| *end > fault)
        {
            (at, tokens) = (fault, wanted.1);
        }
    }
    expected::error(source, code, syntax, at, &tokens)
}

/// How far the parser comes in faulty `code`, and the tokens that it tries there.
fn attempts(syntax: &Syntax, code: &str) -> Option<(usize, Vec<String>)> {
    // Tracking the tokens tried is slow, and the switch for it is global.
    static DETAIL: Mutex<()> = Mutex::new(());
    let _alone = DETAIL.lock();
    pest::set_error_detail(true);
    let attempts = Grammar::parse(syntax.start, code).err().and_then(|error| error.parse_attempts());
    pest::set_error_detail(false);
    attempts
        .map(|tried| (tried.max_position, tried.expected_tokens().iter().map(ToString::to_string).collect()))
}

/// A node of the parse tree.
#[derive(Clone)]
pub struct Node<'a> {
    pair: Pair<'a, Rule>,
    source: Rc<Source>,
}

impl<'a> Node<'a> {
    pub fn rule(&self) -> Rule {
        self.pair.as_rule()
    }

    /// Without the spaces that pest takes in while it looks for an optional last part.
    pub fn text(&self) -> &'a str {
        self.pair.as_str().trim_end()
    }

    pub fn named(&self) -> Named {
        Named { name: Name::new(self.text()), span: self.span() }
    }

    pub fn span(&self) -> Span {
        let start = self.pair.as_span().start();
        self.source.span(start..start + self.text().len())
    }

    pub fn children(&self) -> Children<'a> {
        Children::new(self.pair.clone().into_inner(), self.span())
    }

    /// All the nodes inside it, keywords included, in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = Node<'a>> {
        self.pair.clone().into_inner().flatten().map(|pair| Node { pair, source: self.source.clone() })
    }

    /// For a node that the grammar cannot put here.
    pub fn unexpected(&self) -> Diagnostic {
        Diagnostic::error("syntax", "this cannot stand here").at(&self.span())
    }
}

/// The children of a node, without the keywords.
pub struct Children<'a> {
    pairs: Pairs<'a, Rule>,
    parent: Span,
}

impl<'a> Children<'a> {
    fn new(pairs: Pairs<'a, Rule>, parent: Span) -> Self {
        Self { pairs, parent }
    }

    /// The next child, where the grammar has one.
    pub fn required(&mut self) -> Result<Node<'a>, Diagnostic> {
        self.next().ok_or_else(|| Diagnostic::error("syntax", "a part of this is missing").at(&self.parent))
    }

    /// The next child, if it is a `rule`.
    pub fn optional(&mut self, rule: Rule) -> Option<Node<'a>> {
        let next = self.pairs.clone().find(|pair| !is_keyword(pair.as_rule()))?;
        if next.as_rule() == rule { self.next() } else { None }
    }

    /// Reads `each (infix each)*`, from the front, by the precedences that the languages share.
    pub fn operators<T>(
        &mut self,
        each: Rule,
        read: impl Fn(Node<'a>) -> Result<T, Diagnostic>,
        join: impl Fn(T, Node<'a>, T) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
            let left = |rule| Op::infix(rule, Assoc::Left);
            PrattParser::new()
                .op(left(Rule::or))
                .op(left(Rule::and))
                .op(left(Rule::bit_or))
                .op(left(Rule::bit_xor))
                .op(left(Rule::bit_and))
                .op(left(Rule::equal) | left(Rule::named_eq) | left(Rule::unequal))
                .op(left(Rule::less) | left(Rule::at_most) | left(Rule::greater) | left(Rule::at_least))
                .op(left(Rule::shift))
                .op(left(Rule::plus) | left(Rule::named_add) | left(Rule::minus))
                .op(left(Rule::times) | left(Rule::divide) | left(Rule::modulo))
        });
        let mut pairs = vec![self.required()?.pair];
        while self.pairs.clone().nth(1).is_some_and(|pair| pair.as_rule() == each) {
            pairs.extend(self.pairs.by_ref().take(2));
        }
        let node = |pair| Node { pair, source: self.parent.source.clone() };
        PRECEDENCE
            .map_primary(|pair| read(node(pair)))
            .map_infix(|left, operator, right| join(left?, node(operator), right?))
            .parse(pairs.into_iter())
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        let pair = self.pairs.find(|pair| !is_keyword(pair.as_rule()))?;
        Some(Node { pair, source: self.parent.source.clone() })
    }
}

/// The grammar writes the rules that carry no meaning of their own in capitals.
fn is_keyword(rule: Rule) -> bool {
    static KEYWORDS: LazyLock<Vec<bool>> = LazyLock::new(|| {
        let mut keywords = vec![false; Rule::all_rules().len() + 1];
        for rule in Rule::all_rules().iter().chain([&Rule::EOI]) {
            keywords[*rule as usize] = !format!("{rule:?}").contains(char::is_lowercase);
        }
        keywords
    });
    KEYWORDS[rule as usize]
}
