//! Imports point one way.

use std::path::{Path, PathBuf};

use regex_lite::Regex;

use crate::support::ROOT;

/// From the top. Those in one row do not know each other.
const LAYERS: [&[&str]; 9] = [
    &["cli", "web"],
    &["repl"],
    &["render"],
    &["session"],
    &["languages"],
    &["debugger", "grader", "verify"],
    &["calculus"],
    &["text"],
    &["syntax"],
];

/// The source under `folder`, without its tests, which may use any part.
pub fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let of = |path: PathBuf| match path.extension() {
        None => sources(&path),
        Some(extension) if extension == "rs" && !path.ends_with("tests.rs") => {
            vec![(path.clone(), std::fs::read_to_string(path).unwrap())]
        }
        Some(_) => Vec::new(),
    };
    std::fs::read_dir(folder).unwrap().flat_map(|entry| of(entry.unwrap().path())).collect()
}

/// Fails if a file under `folder` matches `pattern` with a name that is not `allowed`.
fn assert_names_only(folder: &str, pattern: &str, allowed: &[&str]) {
    let (pattern, sources) =
        (Regex::new(pattern).unwrap(), sources(&Path::new(ROOT).join("src").join(folder)));
    assert!(!sources.is_empty(), "{folder} has no source");
    for (path, text) in sources {
        let foreign = pattern.captures_iter(&text).find(|found| !allowed.contains(&&found[1]));
        assert!(foreign.is_none(), "{} has {}", path.display(), &foreign.unwrap()[0]);
    }
}

#[test]
fn each_folder_imports_only_from_those_below_it() {
    let entries = std::fs::read_dir(Path::new(ROOT).join("src")).unwrap().count();
    assert_eq!(
        entries,
        LAYERS.concat().len() + ["lib.rs", "main.rs"].len(),
        "src/ has an entry that is no layer"
    );
    for (row, folders) in LAYERS.iter().enumerate() {
        for folder in *folders {
            assert_names_only(
                folder,
                r"(?:crate|super::super)::(\w+|\{)",
                &[&[*folder], &LAYERS[row + 1..].concat()[..]].concat(),
            );
            if row > 0 {
                assert_names_only(folder, r"\b(clap|rustyline|ctrlc|terminal_size|tempfile)::", &[]);
            }
        }
    }
}

#[test]
fn a_language_knows_no_other() {
    for language in ["jinja", "fj", "amyli", "substitution"] {
        assert_names_only(
            &format!("languages/{language}"),
            r"languages::(\w+|\{)",
            &[language, "classes", "substitution"],
        );
    }
}

/// The same inside `languages/jinja/`. The last row is the paper, and takes all entries that are in no other.
#[test]
fn the_papers_files_know_nothing_of_java_or_the_machine() {
    const ROWS: [&[&str]; 4] = [
        &["mod", "link", "prompt", "source", "written", "verify"],
        &["java"],
        &["machine"],
        &["explain", "notation"],
    ];
    let folder = Path::new(ROOT).join("src/languages/jinja");
    let row = |entry: &str| ROWS.iter().position(|row| row.contains(&entry)).unwrap_or(ROWS.len());
    // What is no entry of the folder is an item of its `mod.rs`.
    let is_entry =
        |name: &str| folder.join(name).is_dir() || folder.join(name).with_extension("rs").is_file();
    for (path, text) in sources(&folder) {
        let module = path.strip_prefix(&folder).unwrap().with_extension("");
        let own = row(module.iter().next().unwrap().to_str().unwrap());
        let to_the_top = "super::".repeat(module.iter().filter(|part| *part != "mod").count().max(1));
        let imports = Regex::new(&format!(r"(?:jinja::|[^:]{to_the_top})(\w+|\{{[^}}]*)")).unwrap();
        for import in imports.captures_iter(&text) {
            let names = import[1]
                .split(',')
                .filter_map(|path| path.trim_matches(['{', ' ', '\n']).split("::").next());
            for name in names.filter(|name| !["", "super"].contains(name)) {
                let imported = if is_entry(name) { row(name) } else { 0 };
                assert!(imported >= own, "{} imports `{name}`", path.display());
            }
        }
    }
}
