//! Reading a file or an input, which may mix the slides' notation and Java's.

use std::path::Path;
use std::rc::Rc;

use super::ast::{ClassDecl, Jinja, Main, Value};
use super::explain::hints;
use super::java::{self, Declaration, syntax};
use super::notation::read::{Read, Reader, SYNTAX, joined, only_repeats};
use crate::calculus::Unit;
use crate::calculus::options::Options;
use crate::syntax::parser::{self, Children, Node, Rule, Syntax};
use crate::syntax::scan::{Lexeme, is_name_char, lexemes};
use crate::syntax::{Diagnostic, Name, Origin, Source, respelt};

/// What stands outside the classes.
#[derive(Clone)]
pub struct Input {
    /// Jinja's syntax error, if only Java's notation reads it.
    pub main: Read<Main>,
    /// Its text, if that was typed, and so is read as Java where Jinja's notation does not accept it.
    pub typed: Option<Rc<Source>>,
    /// The name that stands for the last result in that text, and its value.
    pub last_result: Option<(Name, Value)>,
}

fn hint(before: &str, after: &str) -> Option<String> {
    if syntax::is_in_a_class(before) { syntax::hint(before, after) } else { hints::syntax(before, after) }
}

pub fn has_word(source: &Source, word: &str) -> bool {
    let text = &source.text;
    text.contains(word)
        && lexemes(text, SYNTAX.line_comments)
            .any(|(lexeme, range)| lexeme == Lexeme::Word && &text[range] == word)
}

pub fn read(source: &Rc<Source>, options: &Options) -> Read<Unit<Jinja>> {
    let line_comments = if options.stylised { &["//", "--"] } else { SYNTAX.line_comments };
    let source = &respelt(&syntax::unescaped(source), line_comments);
    let has_classes = ["class", "interface", "enum"].iter().any(|word| has_word(source, word));
    let is_typed =
        (source.origin == Origin::Prompt || source.name == "-e") && !has_classes && !options.strict;
    let typed = is_typed.then(|| source.clone());
    let parse = |start| {
        let syntax = Syntax { start, line_comments, hint, ..SYNTAX };
        parser::parse(source, (&syntax, options.limits.nesting, options.limits.height), |items| {
            program(items, source, options)
        })
    };
    let read = match parse(Rule::program) {
        Err(error) if error.code == "syntax" && is_typed => {
            syntax::input(source, options)
                .map_err(|of_java| likelier(&source.text, error.clone(), of_java, options))?;
            let input = Input { main: Err(error), typed, last_result: None };
            return Ok(Unit { declarations: Vec::new(), mains: vec![input] });
        }
        Err(error) if error.code == "syntax" && has_classes && !error.incomplete => {
            parse(Rule::java_program).or_else(|_| parse(Rule::broken_program)).map_err(|_| error)
        }
        read => read,
    };
    let (declarations, main) = read?;
    let is_empty = main.variables.is_empty() && main.statements.is_empty() && main.entries.is_empty();
    let input = Input { main: Ok(main), typed, last_result: None };
    Ok(Unit { declarations, mains: if is_empty { Vec::new() } else { vec![input] } })
}

/// The error of the notation in which more of the text reads. What jstep's Java lacks only matters to a Java program.
fn likelier(text: &str, of_jinja: Diagnostic, of_java: Diagnostic, options: &Options) -> Diagnostic {
    let place = |error: &Diagnostic| error.span.as_ref().map_or(0, |span| span.range().start);
    // One word more shows nothing: to Java, any two names start a declaration.
    let further = text.get(place(&of_jinja)..place(&of_java)).unwrap_or_default();
    let is_java = if of_java.code == "java" {
        options.is_all_java
    } else {
        !further.trim_end().chars().all(is_name_char)
    };
    if is_java { of_java } else { of_jinja }
}

fn program(items: Children, source: &Source, options: &Options) -> Read<(Vec<Rc<Declaration>>, Main)> {
    let (jinja, mut java) = (Reader::new(source, options), syntax::Reader::new(options));
    let (mut classes, mut main) = (Vec::new(), Main::default());
    let java_class =
        |java: &mut syntax::Reader, node: &Node| Read::Ok(Declaration::Java(Rc::new(java.class(node)?)));
    for item in items {
        match item.rule() {
            Rule::java_package | Rule::java_import => java.header(&item)?,
            Rule::java_class | Rule::any_java_class | Rule::broken_class | Rule::java_other => {
                let name = item.descendants().find(|part| part.rule() == Rule::java_name);
                jinja.allow_java(name.as_ref().unwrap_or(&item))?;
                classes.push(java_class(&mut java, &item)?);
            }
            Rule::class => match jinja.class(&item)? {
                class if only_repeats(&class) => {}
                class if may_be_java(&class, options) => classes.push(java_class(&mut java, &item)?),
                class => classes.push(Declaration::Jinja(Rc::new(class))),
            },
            _ => main = joined(main, jinja.main(&item)?)?,
        }
    }
    let startable = classes.iter().filter(|_| source.origin == Origin::File && !options.strict);
    let mut entries: Vec<_> =
        startable.filter_map(|class| Some((class.name(), java::entry(class)?))).collect();
    let stem = Path::new(&source.name).file_stem().unwrap_or_default();
    if entries.iter().any(|(class, _)| stem == class.span.text()) {
        entries.retain(|(class, _)| stem == class.span.text());
    }
    main.entries.extend(entries.into_iter().map(|(_, entry)| entry));
    Ok((classes.into_iter().map(Rc::new).collect(), main))
}

/// An empty class reads in both notations. Only Java's lets a class be called `Boolean`, and knows FJ's constructors.
fn may_be_java(class: &ClassDecl, options: &Options) -> bool {
    let is_empty = class.fields.is_empty() && class.statics.is_empty() && class.methods.is_empty();
    is_empty
        && !options.strict
        && (class.superclass.is_some() || class.span.source.is_java() || options.stylised)
}
