//! Fitting a derivation to the page. As on paper, a tree that is too large has parts cut out, named, and set below it.
//! Widths are in typewriter characters, and heights in lines.

use super::spell::{Line, lines};
use crate::syntax::deep;
use crate::text::Derivation;

const PAGE_WIDTH: f32 = 112.0;
const PAGE_HEIGHT: f32 = 56.0;
/// The widths between premises, and of a part's name.
const GAP: f32 = 3.1;
const NAME: f32 = 6.0;
/// The widths at which judgements may be broken. Narrow ones make a tree taller, but can keep it in one piece.
const COLUMNS: [usize; 5] = [88, 64, 50, 40, 32];
/// Looking up a part is as much trouble as reading this many lines.
const PART_COST: f32 = 8.0;
/// More lines than these, or more premises, are a part of their own, which may run over pages.
const MOST_LINES: usize = 16;
const MOST_PREMISES: usize = 10;

pub struct Layout {
    pub root: Figure,
    /// What was cut out. Each part is a list of figures that fit the page.
    pub parts: Vec<Vec<Figure>>,
}

impl Layout {
    pub fn of(derivation: &Derivation) -> Self {
        let [widest, others @ ..] = COLUMNS.map(|columns| {
            let mut cutter = Cutter { columns, parts: Vec::new() };
            Self { root: cutter.fit(derivation), parts: cutter.parts }
        });
        others.into_iter().fold(widest, |best, other| if other.cost() < best.cost() { other } else { best })
    }

    fn cost(&self) -> f32 {
        let heights = self.parts.iter().flatten().chain([&self.root]).map(|figure| figure.size.height);
        heights.sum::<f32>() + PART_COST * self.parts.len() as f32
    }
}

pub struct Figure {
    pub shape: Shape,
    size: Size,
}

pub enum Shape {
    Lines(Vec<Line>),
    /// The name of this part.
    Name(usize),
    /// With no rule, the conclusion stands under the name of its derivation.
    Inference {
        rule: Option<&'static str>,
        premises: Vec<Figure>,
        conclusion: Box<Figure>,
    },
}

impl Figure {
    fn of(lines: Vec<Line>) -> Self {
        let foot = lines.iter().map(|line| line.columns).max().unwrap_or(0) as f32;
        Self {
            size: Size { foot, left: 0.0, right: 0.0, height: lines.len() as f32 },
            shape: Shape::Lines(lines),
        }
    }

    fn name(part: usize) -> Self {
        Self { shape: Shape::Name(part), size: Size { foot: NAME, left: 0.0, right: 0.0, height: 1.0 } }
    }

    fn inference(rule: Option<&'static str>, premises: Vec<Self>, conclusion: Self) -> Self {
        let size = Size::of_inference(rule, &premises, &conclusion);
        Self { shape: Shape::Inference { rule, premises, conclusion: conclusion.into() }, size }
    }

    /// Its conclusion under the name of `part`.
    fn summary(&self, part: usize) -> Option<Self> {
        let Shape::Inference { conclusion, .. } = &self.shape else { return None };
        let Shape::Lines(lines) = &conclusion.shape else { return None };
        Some(Self::inference(None, vec![Self::name(part)], Self::of(lines.clone())))
    }
}

struct Size {
    /// The width of the lowest line, and how far the rest juts out to the left and right of that.
    foot: f32,
    left: f32,
    right: f32,
    height: f32,
}

impl Size {
    /// As `ebproof` sets it: the conclusion centred under the feet of the premises, and the rule beside the bar.
    fn of_inference(rule: Option<&str>, premises: &[Figure], conclusion: &Figure) -> Self {
        let (left, right) = Self::beside_feet(premises);
        let overhang = (Self::feet(premises) - conclusion.size.foot) / 2.0;
        let letter = |c: char| if c.is_lowercase() { 1.1 } else { 1.5 };
        let label = rule.map_or(0.0, |rule| 1.5 + rule.chars().map(letter).sum::<f32>());
        let above = premises.iter().map(|premise| premise.size.height).fold(0.0, f32::max);
        Self {
            foot: conclusion.size.foot,
            left: (left + overhang).max(0.0),
            right: (right + overhang).max(overhang.max(0.0) + label),
            height: above + conclusion.size.height + 0.7,
        }
    }

    /// From the first foot of a row of figures to the last.
    fn feet(row: &[Figure]) -> f32 {
        let (left, right) = Self::beside_feet(row);
        (row.iter().map(|figure| figure.size.width() + GAP).sum::<f32>() - GAP - left - right).max(0.0)
    }

    fn beside_feet(row: &[Figure]) -> (f32, f32) {
        (row.first().map_or(0.0, |first| first.size.left), row.last().map_or(0.0, |last| last.size.right))
    }

    fn width(&self) -> f32 {
        self.left + self.foot + self.right
    }

    fn fits(&self) -> bool {
        self.width() <= PAGE_WIDTH && self.height <= PAGE_HEIGHT
    }
}

struct Cutter {
    columns: usize,
    parts: Vec<Vec<Figure>>,
}

impl Cutter {
    fn cut(&mut self, figures: Vec<Figure>) -> Figure {
        self.parts.push(figures);
        Figure::name(self.parts.len() - 1)
    }

    /// The conclusions of `derivations`, above each other.
    fn text(&mut self, derivations: &[&Derivation]) -> Figure {
        let broken =
            |columns| derivations.iter().flat_map(move |derivation| lines(&derivation.conclusion, columns));
        match broken(self.columns).collect::<Vec<_>>() {
            few if few.len() <= MOST_LINES => Figure::of(few),
            _ => self.cut(broken(COLUMNS[0]).map(|line| Figure::of(vec![line])).collect()),
        }
    }

    fn fit(&mut self, derivation: &Derivation) -> Figure {
        let (rule, conclusion) = (derivation.rule, self.text(&[derivation]));
        if rule.is_none() {
            return conclusion;
        }
        // As on the slides, the side conditions stand above each other.
        let (trees, conditions): (Vec<_>, Vec<_>) =
            derivation.premises.iter().partition(|p| p.rule.is_some());
        let mut premises: Vec<_> = trees.into_iter().map(|tree| deep(|| self.fit(tree))).collect();
        premises.extend((!conditions.is_empty()).then(|| self.text(&conditions)));
        if premises.len() > MOST_PREMISES {
            premises = vec![self.cut(premises)];
        }
        self.thin(&mut premises, |premises| Size::of_inference(rule, premises, &conclusion));
        // Under a long bar, longer lines take no more room.
        let columns = (Size::feet(&premises) as usize).min(COLUMNS[0]);
        let widens = columns > self.columns && matches!(conclusion.shape, Shape::Lines(_));
        let conclusion = if widens { Figure::of(lines(&derivation.conclusion, columns)) } else { conclusion };
        Figure::inference(rule, premises, conclusion)
    }

    /// Cuts out the largest premises until the rule fits, and then gives back their conclusions where there is room.
    fn thin(&mut self, premises: &mut [Figure], size: impl Fn(&[Figure]) -> Size) {
        let mut summaries = Vec::new();
        while !size(premises).fits() {
            let is_tall = size(premises).height > PAGE_HEIGHT;
            let weight = |Figure { shape, size }: &Figure| match shape {
                Shape::Name(_) => None,
                _ if is_tall => Some((true, size.height as u32)),
                // Side conditions are the last to go, because they say so little on their own.
                _ => Some((matches!(shape, Shape::Inference { .. }), size.width() as u32)),
            };
            let weights =
                premises.iter().enumerate().filter_map(|(index, premise)| Some((weight(premise)?, index)));
            let Some((_, index)) = weights.max() else { break };
            let part = self.parts.len();
            summaries.extend(premises[index].summary(part).map(|summary| (index, summary)));
            self.parts.push(vec![std::mem::replace(&mut premises[index], Figure::name(part))]);
        }
        for (index, summary) in summaries {
            let name = std::mem::replace(&mut premises[index], summary);
            if !size(premises).fits() {
                premises[index] = name;
            }
        }
    }
}
