//! Writes `web/src/protocol.ts` from the messages, so that the page and the module cannot disagree.

use ts_rs::{Config, TS};

use super::messages::*;
use crate::calculus::{Moment, Perspective};
use crate::repl::Language;

/// The page's names for shapes that are only tuples here, and the shapes that the heap's picture defines.
const OPENING: &str = "\
// The messages of `src/web/messages.rs`. `UPDATE=1 cargo test --lib web::` writes this file.

import type { Sight } from \"../../src/render/html/picture/sight.js\";

export type Pieces = [text: string, style: string][];
";

#[test]
fn the_page_has_the_types_of_the_messages() {
    let config = Config::new().with_large_int("number");
    macro_rules! declarations {
        ($($name:ty),*) => { [$(format!("\nexport {}\n", <$name>::decl(&config))),*].concat() };
    }
    let types = declarations!(
        Request,
        Document,
        File,
        Line,
        Place,
        Dot,
        Progress,
        Streams,
        Moment,
        Perspective,
        Calls,
        Call,
        Outside,
        Language,
        Move,
        Button,
        Position,
        Answer,
        Errand,
        Scene,
        Owner,
        Tree,
        Report,
        Fault,
        Decoded
    );
    let written: String =
        [OPENING, &types].concat().lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/web/src/protocol.ts");
    #[allow(clippy::disallowed_methods, reason = "it is a test of a file")]
    match std::env::var_os("UPDATE") {
        Some(_) => std::fs::write(path, written).unwrap(),
        // A published crate has no `web/`.
        None => std::fs::read_to_string(path).into_iter().for_each(|kept| assert_eq!(kept, written)),
    }
}
