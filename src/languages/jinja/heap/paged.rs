//! A flat vector whose snapshots share the pages that did not change between them.

use std::ops::Deref;
use std::rc::Rc;

use crate::calculus::Snapshot;

const PAGE: usize = 2048;

#[derive(Clone)]
pub struct Paged<T> {
    items: Vec<T>,
    /// The snapshot taken or restored last.
    saved: Pages<T>,
    /// For each of its pages, whether `items` was written there since.
    dirty: Vec<bool>,
}

#[derive(Clone)]
pub struct Pages<T>(Vec<Rc<[T]>>);

impl<T: Copy> Paged<T> {
    pub fn new() -> Self {
        Self { items: Vec::new(), saved: Pages(Vec::new()), dirty: Vec::new() }
    }

    #[inline]
    pub fn set(&mut self, index: usize, item: T) {
        self.items[index] = item;
        if let Some(dirty) = self.dirty.get_mut(index / PAGE) {
            *dirty = true;
        }
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    pub fn extend(&mut self, items: impl Iterator<Item = T>) {
        self.items.extend(items);
    }

    /// Takes back what was pushed since the last snapshot, or some of it.
    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }

    /// The saved page that still equals page `index` of the items.
    fn clean_page(&self, index: usize) -> Option<&Rc<[T]>> {
        let len = self.items.len().saturating_sub(index * PAGE).min(PAGE);
        self.saved.0.get(index).filter(|page| !self.dirty[index] && page.len() == len)
    }

    pub fn snapshot(&mut self) -> Pages<T> {
        let page =
            |(index, items): (usize, &[T])| self.clean_page(index).cloned().unwrap_or_else(|| items.into());
        let pages = Pages(self.items.chunks(PAGE).enumerate().map(page).collect());
        self.remember(&pages);
        pages
    }

    pub fn restore(&mut self, pages: &Pages<T>) {
        for (index, page) in pages.0.iter().enumerate() {
            if self.clean_page(index).is_some_and(|clean| Rc::ptr_eq(clean, page)) {
                continue;
            }
            match self.items.get_mut(index * PAGE..index * PAGE + page.len()) {
                Some(items) => items.copy_from_slice(page),
                None => {
                    self.items.truncate(index * PAGE);
                    self.items.extend_from_slice(page);
                }
            }
        }
        self.items.truncate(pages.len());
        self.remember(pages);
    }

    fn remember(&mut self, pages: &Pages<T>) {
        self.saved = pages.clone();
        self.dirty = vec![false; pages.0.len()];
    }
}

impl<T> Deref for Paged<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> Pages<T> {
    /// The indices at which both have an item, and not the same.
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize>
    where
        T: PartialEq,
    {
        let unshared = self.0.iter().zip(&other.0).enumerate().filter(|(_, (a, b))| !Rc::ptr_eq(a, b));
        unshared.flat_map(|(page, (a, b))| {
            (0..a.len().min(b.len())).filter(|at| a[*at] != b[*at]).map(move |at| page * PAGE + at)
        })
    }

    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |last| (self.0.len() - 1) * PAGE + last.len())
    }
}

impl<T> Snapshot for Pages<T> {
    fn size(&self) -> usize {
        self.len() * size_of::<T>()
    }

    fn share(&self) -> usize {
        self.0.iter().map(|page| size_of_val::<[T]>(page) / Rc::strong_count(page) + size_of_val(page)).sum()
    }
}
