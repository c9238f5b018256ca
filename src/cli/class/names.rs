//! Students' names in the names of files: making such names, and telling whose a file is.

use std::collections::BTreeSet;
use std::path::Path;

use deunicode::deunicode;
use unicode_normalization::UnicodeNormalization;

use super::Student;

/// A shorter id, such as the number of a row, would be found in too many names.
const LEAST_ID: usize = 4;
const MOST_LETTERS: usize = 60;

/// The runs of letters and of digits, in lower-case ASCII. A capital after a small letter starts a new one.
pub fn words(text: &str) -> Vec<String> {
    let ascii = deunicode(&text.nfc().collect::<String>());
    let belong = |a: &u8, b: &u8| match a.is_ascii_alphabetic() && b.is_ascii_alphabetic() {
        true => !(a.is_ascii_lowercase() && b.is_ascii_uppercase()),
        false => a.is_ascii_digit() && b.is_ascii_digit(),
    };
    let runs = ascii.as_bytes().chunk_by(belong).filter(|run| run[0].is_ascii_alphanumeric());
    runs.map(|run| String::from_utf8_lossy(run).to_lowercase()).collect()
}

pub fn is_file_name(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

/// Gives each a file name that any disk takes, and that `owners` finds to be that student's alone.
pub fn name_files(students: &mut [Student]) {
    for student in &mut *students {
        let mut file = words(&student.name).join("-");
        file.truncate(MOST_LETTERS);
        // Windows keeps these for devices.
        student.file =
            if ["con", "prn", "aux", "nul"].contains(&file.as_str()) { file + "-student" } else { file };
    }
    let register = Register::new(students);
    let mut numbers = BTreeSet::new();
    for (index, student) in students.iter_mut().enumerate() {
        if register.owners(Path::new(&student.file)) != [index] {
            // It stays when rows are added. With no "no", it could be the number of a week or of a submission.
            let number = (100 + student.seed(0) % 900..).find(|number| numbers.insert(*number));
            student.file += &format!("-no{}", number.unwrap_or_default());
        }
    }
}

/// For each student, all that may stand for them in a file's name, without spaces.
pub struct Register(Vec<BTreeSet<String>>);

impl Register {
    pub fn new(students: &[Student]) -> Self {
        Self(students.iter().map(keys).collect())
    }

    /// The students whom the file's name, or its folder's, names. "Mary Ann Lee" does not also name Ann Lee.
    pub fn owners(&self, path: &Path) -> Vec<usize> {
        let words = words_of(path);
        let mut runs = Vec::new();
        for start in 0..words.len() {
            let ends = start + 1..=words.len().min(start + 30);
            runs.extend(ends.map(|end| (words[start..end].concat(), start..end)));
        }
        let places = |keys: &BTreeSet<String>| -> BTreeSet<usize> {
            runs.iter().filter(|(run, _)| keys.contains(run)).flat_map(|(_, range)| range.clone()).collect()
        };
        let named: Vec<_> =
            self.0.iter().map(places).enumerate().filter(|(_, own)| !own.is_empty()).collect();
        let is_outdone =
            |own: &BTreeSet<usize>| named.iter().any(|(_, other)| own != other && own.is_subset(other));
        named.iter().filter(|(_, own)| !is_outdone(own)).map(|(index, _)| *index).collect()
    }
}

/// Whether the file's name has a word of the student's name in it, or nearly. That is only enough for a hint.
pub fn resembles(path: &Path, student: &Student) -> bool {
    let (written, own) = (words_of(path), words(&student.name));
    let is_near = |a: &String, b: &String| strsim::damerau_levenshtein(a, b) <= a.len() / 5;
    own.iter().any(|own| own.len() > 2 && written.iter().any(|word| is_near(own, word)))
}

/// Those of the folder and of the file, with a word between them that no name has.
fn words_of(path: &Path) -> Vec<String> {
    let of = |name: Option<&std::ffi::OsStr>| words(&name.unwrap_or_default().to_string_lossy());
    [of(path.parent().and_then(Path::file_name)), vec!["/".into()], of(path.file_name())].concat()
}

fn keys(student: &Student) -> BTreeSet<String> {
    let name: String = student.name.nfc().collect();
    let german = [("ä", "ae"), ("ö", "oe"), ("ü", "ue"), ("ø", "oe"), ("å", "aa")];
    let spelt_out = german.iter().fold(name.to_lowercase(), |name, (letter, two)| name.replace(letter, two));
    // Some platforms drop every letter that is not ASCII.
    let stripped: String = name.chars().filter(char::is_ascii).collect();
    let stripped = Some(stripped).filter(|rest| rest.len() + 3 >= name.chars().count() && rest.len() > 6);
    let mut keys = BTreeSet::from([words(&student.file).concat()]);
    for spelling in [name, spelt_out].into_iter().chain(stripped) {
        let parts: Vec<String> = spelling.split_whitespace().map(|part| words(part).concat()).collect();
        // Which parts are the family's name is not known, so any of them may come first.
        keys.extend((0..parts.len()).map(|first| parts[first..].concat() + &parts[..first].concat()));
        if let [first, .., last] = &parts[..] {
            keys.extend([format!("{first}{last}"), format!("{last}{first}")]);
        }
    }
    let ids = student.ids.iter().map(|id| words(id.split('@').next().unwrap_or_default()).concat());
    keys.extend(ids.filter(|id| id.len() >= LEAST_ID));
    keys
}
