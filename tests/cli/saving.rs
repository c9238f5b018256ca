//! The user's file is theirs: `:save` changes only what they changed.

use std::fs;

use fastrand::Rng;

use crate::files::Repl;

/// Any bytes but those that end a comment or make a file binary, with many that jstep respells in code.
fn noise(rng: &mut Rng) -> Vec<u8> {
    const PIECES: [&str; 12] =
        ["’", "ö", "∗/ ", "\u{2028}", "ﬁ", "e\u{301}", "−", "\u{a0}", "*\u{200b}/ ", "\t", "//| ", "\u{1a}"];
    let mut piece = |_| match rng.bool() {
        true => PIECES[rng.usize(..PIECES.len())].into(),
        false => Vec::from_iter(Some(rng.u8(1..)).filter(|byte| !b"\n\r/".contains(byte))),
    };
    (0..12).flat_map(&mut piece).collect()
}

#[test]
fn every_byte_that_the_user_did_not_change_stays() {
    let folder = tempfile::tempdir().unwrap();
    let (file, mut repl) = (folder.path().join("a.jinja"), Repl::in_folder(folder.path()));
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let (width, mark) = (rng.u8(..4), rng.bool());
        // Each `§` is noise, and each line ends in its own way.
        let mut encode = |text: &str| -> Vec<u8> {
            let narrow = |c: char| match c {
                '§' => noise(&mut rng),
                '\n' => rng.choice(["\n", "\r\n"]).unwrap().into(),
                _ => c.to_string().into(),
            };
            let bytes: Vec<u8> = text.chars().flat_map(narrow).collect();
            // A stray byte becomes half of a surrogate pair.
            let units = bytes
                .utf8_chunks()
                .flat_map(|c| c.valid().encode_utf16().chain(c.invalid().first().map(|_| 0xdc00)));
            match width {
                0 => units.flat_map(u16::to_le_bytes).collect(),
                1 => units.flat_map(u16::to_be_bytes).collect(),
                _ => bytes,
            }
        };
        let mark = if mark { "\u{feff}" } else { "" };
        let head = encode(&format!("{mark}//§\nclass A {{ field f: Counter /* § */ }} //§\n//| a | § |\n"));
        let tail = encode(" /* §\n§ */\n\n//| class P { field q: Q }\n1 + 1 // §");
        let (old, new) = (encode("class B {}"), encode("class B { field g: A }"));
        let written = [&head[..], &old, &tail].concat();
        fs::write(&file, &written).unwrap();
        repl.says(":reset\n:load a.jinja\n:save a.jinja", "saved 3 classes");
        assert_eq!(fs::read(&file).unwrap(), written, "seed {seed}");
        repl.says("class Counter {}\nclass B { field g: A }\n:save a.jinja", "saved 4 classes");
        let saved = fs::read(&file).unwrap();
        let rest = saved.strip_prefix(&[head, new].concat()[..]).unwrap_or_else(|| panic!("seed {seed}"));
        // The new class is put in at one place.
        let same = rest.iter().zip(&tail).take_while(|(a, b)| a == b).count();
        assert!(rest.len() > tail.len() && rest.ends_with(&tail[same..]), "seed {seed}");
    }
}

#[test]
fn new_text_is_written_in_the_encoding_of_the_file_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let (file, mut repl) = (folder.path().join("a.jinja"), Repl::in_folder(folder.path()));
    fs::write(&file, b"// caf\xe9\nclass A {}\n").unwrap();
    repl.says(":load a.jinja\nclass Größe {} // Müller’s\n:save a.jinja", "saved 2 classes");
    let saved = b"// caf\xe9\nclass A {}\n\nclass Gr\xf6\xdfe {} // M\xfcller\x92s\n";
    assert_eq!(fs::read(&file).unwrap(), saved);
    repl.says("class Ω {}\n:save a.jinja", "cannot write `Ω` to `a.jinja`");
    assert_eq!(fs::read(&file).unwrap(), saved);
}

#[test]
fn a_class_that_another_file_replaces_stays_in_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let (file, mut repl) = (folder.path().join("a.jinja"), Repl::in_folder(folder.path()));
    fs::write(&file, "class K { field old: Integer }\n").unwrap();
    fs::write(folder.path().join("b.jinja"), "class K {} class L {}").unwrap();
    repl.says(
        ":load a.jinja\n:load b.jinja\nclass L { field f: K }\n:save a.jinja",
        "L came from another file",
    );
    assert_eq!(fs::read_to_string(&file).unwrap(), "class K { field old: Integer }\n");
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_links_its_owner_and_its_permissions() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for has_twin in [false, true] {
        fs::write(path("a.jinja"), "class A { field long: Integer }\n").unwrap();
        fs::set_permissions(path("a.jinja"), fs::Permissions::from_mode(0o640)).unwrap();
        // Only root may give a file away.
        let _ = chown(path("a.jinja"), Some(1234), Some(1234));
        if has_twin {
            fs::hard_link(path("a.jinja"), path("twin"))
        } else {
            symlink("a.jinja", path("link"))
        }
        .unwrap();
        let marks = || {
            path("a.jinja")
                .metadata()
                .map(|data| (data.uid(), data.gid(), data.mode(), data.nlink()))
                .unwrap()
        };
        let before = marks();
        Repl::in_folder(folder.path()).says(":load link\nclass A {}\n:save link", "saved 1 class");
        assert_eq!((marks(), path("link").is_symlink()), (before, true));
        assert_eq!(
            fs::read_to_string(path(if has_twin { "twin" } else { "a.jinja" })).unwrap(),
            "class A {}\n"
        );
    }
}
