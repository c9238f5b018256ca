//! Where the calls that a run has made have led, for the fast loop.

use super::code::Pc;
use crate::languages::jinja::extensions::Native;

/// These stand for the layout of the receiver, in a static call and in one on a string.
pub const STATIC: u32 = u32::MAX - 1;
pub const STRING: u32 = u32::MAX - 2;
const CACHED: usize = 2048;

/// What a layout and a selector led to, at an index that mixes the two.
pub struct Calls {
    entries: Box<[(u64, u32); CACHED]>,
    /// Each with the number of its arguments. They are few, so they are searched in turn.
    natives: Vec<(u64, Native, usize)>,
}

fn key(layout: u32, selector: u32) -> u64 {
    u64::from(layout) << 32 | u64::from(selector)
}

fn index(layout: u32, selector: u32) -> usize {
    layout.wrapping_mul(67).wrapping_add(selector) as usize % CACHED
}

impl Calls {
    pub fn new() -> Self {
        Self { entries: Box::new([(u64::MAX, 0); CACHED]), natives: Vec::new() }
    }

    pub fn remember(&mut self, layout: u32, selector: u32, entry: Pc) {
        self.entries[index(layout, selector)] = (key(layout, selector), entry as u32);
    }

    #[inline(always)]
    pub fn entry(&self, layout: u32, selector: u32) -> Option<u32> {
        let (cached, entry) = self.entries[index(layout, selector)];
        (cached == key(layout, selector)).then_some(entry)
    }

    pub fn remember_native(&mut self, layout: u32, selector: u32, native: Native, arguments: usize) {
        if self.native(layout, selector).is_none() {
            self.natives.push((key(layout, selector), native, arguments));
        }
    }

    pub fn native(&self, layout: u32, selector: u32) -> Option<(Native, usize)> {
        let found = self.natives.iter().find(|(cached, ..)| *cached == key(layout, selector));
        found.map(|(_, native, arguments)| (*native, *arguments))
    }
}
