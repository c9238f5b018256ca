//! The reduction graph: every term that a term can become, breadth first.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::calculus::options::{limit, too_large};
use crate::calculus::{Ending, Engine, Language, MOST_NODES, Machine, TEXT_BYTES, View};
use crate::debugger::Saved;
use crate::text::Text;

/// The limit unless `--max-steps` is given.
const MOST_MEGABYTES: usize = 20;

/// The node of a longer term shows only what is around its redex.
const LABEL_BYTES: usize = 2000;

/// The first node is where it starts.
pub type Graph = Vec<Node>;

pub struct Node {
    pub term: Text,
    pub kind: Kind,
    pub edges: Vec<Edge>,
}

pub enum Kind {
    Reducible,
    Value,
    Exception,
    Stuck,
    /// A limit came before all of its edges were found.
    Unexplored,
}

#[derive(PartialEq)]
pub struct Edge {
    pub to: usize,
    pub rule: &'static str,
    /// Whether evaluation goes this way.
    pub is_taken: bool,
}

pub struct Search<L: Language> {
    start: Saved<L>,
    max_nodes: Option<u64>,
    /// Whether a term may have several redexes. If not, the graph is a chain.
    has_choices: bool,
    graph: Graph,
    /// The nodes by their terms.
    known: FxHashMap<String, usize>,
    /// The nodes whose edges are still to be found.
    open: VecDeque<(usize, Saved<L>)>,
    /// How the terms without a redex end.
    endings: Vec<Ending>,
    bytes: usize,
}

impl<L: Language> Search<L> {
    /// From the machine's present term.
    pub fn new(machine: &mut L::Machine, max_nodes: Option<u64>) -> Self {
        let (graph, known, open, endings) = Default::default();
        let (start, has_choices) = (machine.snapshot(), machine.redexes(1).is_some());
        Self { start, max_nodes, has_choices, graph, known, open, endings, bytes: 0 }
    }

    /// Finds the edges of one more node, and gives the graph if that was the last. It ends in a limit that cut it short,
    /// or else in a value if it has one, or else as its first final term does.
    pub fn go_on(&mut self, view: &View<L>, machine: &mut L::Machine) -> Option<(Graph, Ending)> {
        let limit = match self.open.pop_front() {
            Some((from, state)) => self.expand(view, machine, from, &state).err(),
            None => self.node(view, machine).err(),
        };
        if limit.is_none() && !self.open.is_empty() {
            return None;
        }
        machine.restore(&self.start);
        self.mark_the_run(view, machine);
        let best = self.endings.drain(..).min_by_key(|ending| !matches!(ending, Ending::Value));
        Some((std::mem::take(&mut self.graph), limit.or(best).unwrap_or(Ending::Value)))
    }

    fn expand(
        &mut self,
        view: &View<L>,
        machine: &mut L::Machine,
        from: usize,
        state: &Saved<L>,
    ) -> Result<(), Ending> {
        machine.restore(state);
        for (index, rule) in Self::rules(machine, usize::MAX).into_iter().enumerate() {
            machine.restore(state);
            if self.has_choices {
                machine.pick(index)
            } else {
                machine.advance(1)
            }
            let edge = Edge { to: self.node(view, machine)?, rule, is_taken: false };
            let edges = &mut self.graph[from].edges;
            if !edges.contains(&edge) {
                edges.push(edge);
            }
        }
        self.graph[from].kind = Kind::Reducible;
        Ok(())
    }

    /// The rules of the first `most` redexes.
    fn rules(machine: &L::Machine, most: usize) -> Vec<&'static str> {
        match machine.redexes(most) {
            Some(redexes) => redexes.into_iter().map(|(rule, _)| rule).collect(),
            None => machine.next().into_iter().collect(),
        }
    }

    /// The node of the present term, which is added if it is new.
    fn node(&mut self, view: &View<L>, machine: &mut L::Machine) -> Result<usize, Ending> {
        let ((text, elided), index) = (view.exact_state(machine, TEXT_BYTES), self.graph.len());
        let most = self.max_nodes.unwrap_or(MOST_NODES).max(1);
        if let Some(known) = self.known.get(&text) {
            return Ok(*known);
        } else if index as u64 >= most {
            return Err(Ending::Limit(limit(most, ("node", " in the graph"), "max-steps")));
        } else if let Some(limit) =
            too_large(self.bytes, (MOST_MEGABYTES, " of terms in the graph"), self.max_nodes)
        {
            return Err(limit);
        }
        let bytes = if elided { TEXT_BYTES } else { text.len() };
        self.bytes += bytes;
        // In a chain, a term may come again with another heap.
        if self.has_choices && !elided {
            self.known.insert(text, index);
        }
        let whole = (bytes <= LABEL_BYTES).then(|| view.whole(machine, TEXT_BYTES, 0)).flatten();
        let term = whole.unwrap_or_else(|| view.excerpt(machine, 12).term);
        // Evaluation may be stuck where the relation is not.
        let ending = machine.next().err().filter(|_| Self::rules(machine, 1).is_empty());
        let kind = match &ending {
            None | Some(Ending::Limit(_) | Ending::Waiting) => Kind::Unexplored,
            Some(Ending::Value | Ending::Exit(_)) => Kind::Value,
            Some(Ending::Exception(_)) => Kind::Exception,
            Some(Ending::Stuck(_)) => Kind::Stuck,
        };
        match ending {
            Some(ending) => self.endings.push(ending),
            None => self.open.push_back((index, machine.snapshot())),
        }
        self.graph.push(Node { term, kind, edges: Vec::new() });
        Ok(index)
    }

    /// Marks the edges that evaluation takes, where there is a choice.
    fn mark_the_run(&mut self, view: &View<L>, machine: &mut L::Machine) {
        let mut from = 0;
        while let Ok(rule) = machine.next() {
            machine.advance(1);
            let Some(&to) = self.known.get(&view.exact_state(machine, TEXT_BYTES).0) else { break };
            let fresh = Edge { to, rule, is_taken: false };
            let Some(edge) = self.graph[from].edges.iter_mut().find(|edge| **edge == fresh) else { break };
            (edge.is_taken, from) = (true, to);
        }
    }
}
