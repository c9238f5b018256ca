//! One web page that needs nothing else: its markup, style and scripts, around a trace as JSON.

mod shapes;

use std::borrow::Cow;
use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::json::{self, Ordered};
use crate::calculus::RuleCard;
use crate::syntax::Source;
use crate::text::{Screen, Text};

pub use shapes::{Call, Slot, Thing, piece};

/// The width of a term on the page.
pub const COLUMNS: usize = 76;

/// All that comes before the first [`item`].
pub fn opening(title: &str, language: &str) -> String {
    let title = Screen::PLAIN.spell(title).replace('&', "&amp;").replace('<', "&lt;");
    let page = format!(
        include_str!("page.html"),
        title = title,
        language = language,
        style = concat!(include_str!("shared.css"), include_str!("page.css"))
    );
    page + "<script type=\"application/json\" id=\"trace\">{\"items\":[\n"
}

/// A moment of a run, or its ending.
pub fn item(value: &impl Serialize) -> String {
    embedded(value) + ",\n"
}

/// All that comes after the last [`item`], which refers to these.
pub fn closing<'a>(
    pool: &Pool,
    rules: impl Iterator<Item = &'a RuleCard>,
    sources: &'a [Rc<Source>],
) -> String {
    #[derive(Serialize)]
    struct Listing<'a> {
        name: Cow<'a, str>,
        text: &'a str,
    }
    let source = |source: &'a Rc<Source>| Listing {
        name: Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy(),
        text: &source.text,
    };
    // The `null` is for the last item's comma to stand before.
    format!(
        "null],\n\"pool\":[{}],\n\"rules\":{},\n\"sources\":{}}}</script>\n<script>\n{}</script>\n</body>\n</html>\n",
        pool.values,
        embedded(&Ordered(rules.map(|card| (card.name, card)).collect())),
        embedded(&sources.iter().map(source).collect::<Vec<_>>()),
        script(),
    )
}

/// The modules as one script, so their names must differ. Comments and indentation would be a third of its size.
fn script() -> String {
    const MODULES: [&str; 14] = [
        include_str!("picture/sight.js"),
        include_str!("picture/structure.js"),
        include_str!("picture/boxes.js"),
        include_str!("picture/objects.js"),
        include_str!("picture/layout.js"),
        include_str!("picture/calls.js"),
        include_str!("picture/routes.js"),
        include_str!("picture/fit.js"),
        include_str!("picture/draw.js"),
        include_str!("picture/camera.js"),
        include_str!("picture/picture.js"),
        include_str!("run.js"),
        include_str!("heap.js"),
        include_str!("player.js"),
    ];
    let is_code =
        |line: &&str| !line.is_empty() && !["import ", "//"].iter().any(|start| line.starts_with(start));
    let lines = MODULES.iter().flat_map(|module| module.lines()).map(str::trim_start).filter(is_code);
    let code: String = lines.flat_map(|line| [line.trim_start_matches("export "), "\n"]).collect();
    let parts = code.split("/**").map(|part| part.split_once("*/").map_or(part, |(_, after)| after));
    ["\"use strict\";\n"].into_iter().chain(parts).collect()
}

/// JSON without a `<`, so that nothing in it can end its `<script>`.
fn embedded(value: &impl Serialize) -> String {
    json::line(value).replace('<', "\\u003c")
}

/// Values that are written once, and named by their index. Most of a state was there a few steps before.
#[derive(Default)]
pub struct Pool {
    indices: FxHashMap<String, usize>,
    /// The same for the lines, which are many, and slow to write.
    lines: FxHashMap<Text, usize>,
    values: String,
}

impl Pool {
    pub fn add(&mut self, value: &impl Serialize) -> usize {
        let next = self.indices.len();
        *self.indices.entry(embedded(value)).or_insert_with_key(|written| {
            self.values.extend([if next == 0 { "" } else { "," }, written]);
            next
        })
    }

    /// A line is a list of pieces, and a piece is its text with its classes in the style sheet.
    pub fn line(&mut self, line: &Text) -> usize {
        if let Some(known) = self.lines.get(line) {
            return *known;
        }
        let pieces: Vec<usize> = line.pieces().map(|each| self.add(&piece(each))).collect();
        let index = self.add(&pieces);
        self.lines.insert(line.clone(), index);
        index
    }

    pub fn bytes(&self) -> usize {
        self.values.len()
    }
}

/// Makes `list` into `new`, and returns the arguments with which JavaScript's `splice` does the same.
pub fn splice(list: &mut Vec<usize>, new: Vec<usize>) -> Vec<usize> {
    let same = |(a, b): &(&usize, &usize)| a == b;
    let start = list.iter().zip(&new).take_while(same).count();
    let end = list[start..].iter().rev().zip(new[start..].iter().rev()).take_while(same).count();
    let arguments = [&[start, list.len() - start - end], &new[start..new.len() - end]].concat();
    *list = new;
    arguments
}
