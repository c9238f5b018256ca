//! The reduction graph: every term that a term can become, breadth first.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::calculus::options::{limit, too_large};
use crate::calculus::{Ending, Engine, Language, MOST_NODES, Machine, TEXT_BYTES, View};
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

struct Search<'a, L: Language> {
    view: &'a View<'a, L>,
    machine: &'a mut L::Machine,
    max_nodes: Option<u64>,
    /// Whether a term may have several redexes. If not, the graph is a chain.
    has_choices: bool,
    graph: Graph,
    /// The nodes by their terms.
    known: FxHashMap<String, usize>,
    /// The nodes whose edges are still to be found.
    open: VecDeque<(usize, <L::Machine as Machine<L>>::Snapshot)>,
    /// How the terms without a redex end.
    endings: Vec<Ending>,
    bytes: usize,
}

/// The graph from the machine's present term. It ends in a limit that cut it short, or else in a value if it has one,
/// or else as its first final term does.
pub fn explore<L: Language>(
    view: &View<L>,
    machine: &mut L::Machine,
    max_nodes: Option<u64>,
) -> (Graph, Ending) {
    let (graph, known, open, endings) = Default::default();
    let has_choices = machine.redexes(1).is_some();
    let mut search = Search { view, machine, max_nodes, has_choices, graph, known, open, endings, bytes: 0 };
    let start = search.machine.snapshot();
    let limit = search.run().err();
    search.machine.restore(&start);
    search.mark_the_run();
    let best = search.endings.into_iter().min_by_key(|ending| !matches!(ending, Ending::Value));
    (search.graph, limit.or(best).unwrap_or(Ending::Value))
}

impl<L: Language> Search<'_, L> {
    fn run(&mut self) -> Result<(), Ending> {
        self.node()?;
        while let Some((from, state)) = self.open.pop_front() {
            self.machine.restore(&state);
            for (index, rule) in self.rules(usize::MAX).into_iter().enumerate() {
                self.machine.restore(&state);
                if self.has_choices {
                    self.machine.pick(index)
                } else {
                    self.machine.advance(1)
                }
                let edge = Edge { to: self.node()?, rule, is_taken: false };
                let edges = &mut self.graph[from].edges;
                if !edges.contains(&edge) {
                    edges.push(edge);
                }
            }
            self.graph[from].kind = Kind::Reducible;
        }
        Ok(())
    }

    /// The rules of the first `most` redexes.
    fn rules(&self, most: usize) -> Vec<&'static str> {
        match self.machine.redexes(most) {
            Some(redexes) => redexes.into_iter().map(|(rule, _)| rule).collect(),
            None => self.machine.next().into_iter().collect(),
        }
    }

    /// The node of the present term, which is added if it is new.
    fn node(&mut self) -> Result<usize, Ending> {
        let ((text, elided), index) = (self.view.exact_state(self.machine, TEXT_BYTES), self.graph.len());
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
        let whole = (bytes <= LABEL_BYTES).then(|| self.view.whole(self.machine, TEXT_BYTES, 0)).flatten();
        let term = whole.unwrap_or_else(|| self.view.excerpt(self.machine, 12).term);
        // Evaluation may be stuck where the relation is not.
        let ending = self.machine.next().err().filter(|_| self.rules(1).is_empty());
        let kind = match &ending {
            None | Some(Ending::Limit(_)) => Kind::Unexplored,
            Some(Ending::Value) => Kind::Value,
            Some(Ending::Exception(_)) => Kind::Exception,
            Some(Ending::Stuck(_)) => Kind::Stuck,
        };
        match ending {
            Some(ending) => self.endings.push(ending),
            None => self.open.push_back((index, self.machine.snapshot())),
        }
        self.graph.push(Node { term, kind, edges: Vec::new() });
        Ok(index)
    }

    /// Marks the edges that evaluation takes, where there is a choice.
    fn mark_the_run(&mut self) {
        let mut from = 0;
        while let Ok(rule) = self.machine.next() {
            self.machine.advance(1);
            let Some(&to) = self.known.get(&self.view.exact_state(self.machine, TEXT_BYTES).0) else { break };
            let fresh = Edge { to, rule, is_taken: false };
            let Some(edge) = self.graph[from].edges.iter_mut().find(|edge| **edge == fresh) else { break };
            (edge.is_taken, from) = (true, to);
        }
    }
}
