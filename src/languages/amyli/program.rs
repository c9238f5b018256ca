//! The environment `e`, from names to functions.

use std::rc::Rc;

use super::ast::Function;
use crate::calculus::options::Options;
use crate::syntax::{Map, Name};

#[derive(Clone)]
pub struct Program {
    pub options: Options,
    pub functions: Map<Rc<Function>>,
}

impl Program {
    /// `e(f)`.
    pub fn function(&self, f: Name) -> Option<&Rc<Function>> {
        self.functions.get(&f)
    }
}

/// `f(x: Int): Int`.
pub fn signature(function: &Function) -> String {
    let parameters: Vec<String> =
        function.variables.iter().map(|x| format!("{}: {}", x.name.name, x.ty)).collect();
    format!("{}({}): {}", function.name.name, parameters.join(", "), function.result)
}
