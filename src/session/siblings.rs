//! The other files of a Java program, found as `javac` finds them.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Host;
use crate::calculus::options::Options;
use crate::calculus::{Declaration, Describe};
use crate::languages::{self, Lang, Task};
use crate::syntax::{Name, Source};

/// So many files of a folder are searched for a class that has no file of its name.
const MOST_SEARCHED: usize = 300;

fn is_java(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "java")
}

/// The names that a source declares, and those that it mentions.
struct Names<'a>(&'a Rc<Source>);

impl Task for Names<'_> {
    type Output = Option<(Vec<Name>, Vec<Name>)>;

    fn run<L: Describe>(self) -> Self::Output {
        let all = languages::read::<L>(self.0, &Options::default()).ok()?.declarations;
        Some((
            all.iter().map(|each| each.name().name).collect(),
            all.iter().flat_map(|each| each.mentions()).collect(),
        ))
    }
}

/// `files`, and after them those in the folder of the first that declare the classes that they name and lack.
pub fn with_siblings(
    host: &dyn Host,
    lang: Lang,
    mut files: Vec<Rc<Source>>,
    is_known: impl Fn(Name) -> bool,
) -> Vec<Rc<Source>> {
    let Some(folder) =
        files.first().and_then(|first| first.path()).filter(|path| is_java(path)).and_then(Path::parent)
    else {
        return files;
    };
    let given: Vec<PathBuf> = files.iter().filter_map(|file| Some(host.identity(file.path()?))).collect();
    let others = host.list(folder).into_iter().map(|name| folder.join(name)).filter(|path| is_java(path));
    let others: Vec<PathBuf> = others
        .filter(|path| host.kind(path) == Some(super::Kind::File) && !given.contains(&host.identity(path)))
        .collect();
    let Some(names) = files
        .iter()
        .take_while(|_| !others.is_empty())
        .map(|file| lang.run(Names(file)))
        .collect::<Option<Vec<_>>>()
    else {
        return files;
    };
    let mut declared: FxHashSet<Name> = names.iter().flat_map(|(declared, _)| declared).copied().collect();
    let (mut wanted, mut tried): (Vec<Name>, FxHashSet<Name>) =
        (names.into_iter().flat_map(|(_, mentioned)| mentioned).collect(), FxHashSet::default());
    let texts = std::cell::LazyCell::new(|| {
        others.iter().take(MOST_SEARCHED).filter_map(|path| host.source(path).ok()).collect::<Vec<_>>()
    });
    while let Some(name) = wanted.pop() {
        if declared.contains(&name) || is_known(name) || !tried.insert(name) {
            continue;
        }
        let named = others
            .iter()
            .find(|path| path.file_stem().is_some_and(|stem| stem == name.as_str()))
            .and_then(|path| host.source(path).ok());
        // The library's names are not looked for there: another exercise in the folder may have its own `Exception`.
        let only = || {
            let declares = |source: &&Rc<Source>| {
                source.text.contains(&format!("class {name}"))
                    && lang.run(Names(source)).is_some_and(|(own, _)| own.contains(&name))
            };
            let found: Vec<_> = texts.iter().filter(|_| !lang.predeclares(name)).filter(declares).collect();
            (found.len() == 1).then(|| found[0].clone())
        };
        let Some(source) = named.or_else(only) else { continue };
        // One that does not read is taken all the same, so that its error is told.
        let (own, mentioned) = lang.run(Names(&source)).unwrap_or_else(|| (vec![name], Vec::new()));
        if own.contains(&name) && own.iter().all(|class| !declared.contains(class)) {
            declared.extend(own);
            wanted.extend(mentioned);
            files.push(source);
        }
    }
    files
}
