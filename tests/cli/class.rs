//! A class in two commands: rosters, the folder of exercises, and whose answer a file is.

use std::collections::BTreeSet;
use std::fs;

use regex_lite::Regex;
use serde_json::Value;
use tempfile::TempDir;

use crate::exports::Desk;
use crate::support::{ROOT, command, jstep};

struct Office(TempDir);

/// The exit code, the output and the errors.
type Reply = (i32, String, String);

impl Office {
    fn with(roster: impl AsRef<[u8]>) -> Self {
        let office = Self(TempDir::new().unwrap());
        office.write("roster.csv", roster);
        office
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    fn run(&self, words: &str) -> Reply {
        let done = command().current_dir(self.0.path()).args(words.split_whitespace()).output().unwrap();
        let [output, errors] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (done.status.code().unwrap(), output, errors)
    }

    /// Sets the exercises in `week`.
    fn set(&self, flags: &str) -> Reply {
        self.run(&format!("exercise --roster roster.csv --out week {flags}"))
    }

    /// One key of each student's record.
    fn students(&self, key: &str) -> Vec<String> {
        let record: Value = serde_json::from_str(&self.read("week/class.json")).unwrap();
        record["students"]
            .as_array()
            .unwrap()
            .iter()
            .map(|student| student[key].as_str().unwrap().into())
            .collect()
    }

    fn marks(&self, flags: &str) -> Vec<Value> {
        let (_, output, _) = self.run(&format!("grade --json --exercises week {flags}"));
        output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

const QUICK: &str = "--lang amyli --steps 2..4";

#[test]
fn a_roster_is_read_as_it_is_saved() {
    let utf16 = |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let rosters: [Vec<u8>; _] = [
        "Ada Lovelace\nJörg Müller".into(),
        "# Tuesday\n1. Lovelace, Ada\r\n\r\n2. Müller,\u{a0}Jörg \r\n".into(),
        "\u{feff}Name,ID\n\"Lovelace, Ada\",1001\n,\n\"Müller, Jörg\",1002\nTotal,2\n".into(),
        "Student\nLovelace, Ada\nMüller, Jörg\n".into(),
        "Students,,\n,,\nLast name,First name,Tutor\nLovelace,Ada,Kim\nMüller,Jörg,Kim\n".into(),
        b"sep=;\r\nNr;Name;Vorname\r\n1;Lovelace;Ada\r\n2;M\xfcller;J\xf6rg\r\n;;\r\n".into(),
        utf16("First name\tSurname\tEmail address\r\nAda\tLovelace\ta@b.org\r\nJörg\tMüller\tj@b.org\r\n"),
        "1001,Ada Lovelace\n1002,Jörg Müller\n1001,Ada Lovelace\n".into(),
    ];
    for roster in rosters {
        let office = Office::with(&roster);
        let (status, _, errors) = office.set(QUICK);
        assert_eq!(status, 0, "{errors}");
        assert_eq!(
            office.students("name"),
            ["Ada Lovelace", "Jörg Müller"],
            "{}",
            String::from_utf8_lossy(&roster)
        );
    }
}

#[test]
fn a_doubtful_roster_is_refused_with_its_line() {
    for (roster, line, cause) in [
        ("Ada Lovelace\nAlan Turing\n\nada lovelace\n", 4, "also on line 1"),
        ("Ada Lovelace,Physics\nAlan Turing,Maths\n", 1, "which part of this row"),
        ("Semantics 2026\nAda Lovelace\n", 1, "a title or a name"),
        ("Name,ID\nAda Lovelace,1\n,2\n", 3, "has no name"),
        ("Name,ID\nLovelace, Ada,1\n", 2, "more cells than the header"),
        ("Name,ID\n\"Ada Lovelace,1\nAlan Turing,2\n", 2, "not closed"),
    ] {
        let office = Office::with(roster);
        let (status, _, errors) = office.set(QUICK);
        assert!(
            status == 2 && errors.contains(cause) && errors.contains(&format!("roster.csv:{line}:")),
            "{errors}"
        );
        assert!(!office.0.path().join("week").exists());
    }
}

#[test]
fn answers_go_to_the_students_whom_their_names_name() {
    let students = [
        ("Ada Lovelace,", "Ada Lovelace_4711_assignsubmission_file_/answer.txt"),
        ("Alan Turing,", "turingalan_LATE_123_456_week3.txt"),
        ("Jörg Müller,", "MUELLER_Joerg.txt"),
        ("José García Márquez,", "Garci\u{301}a Ma\u{301}rquez, Jose\u{301} (1).txt"),
        ("Seán O'Brien,", "hw3SeanOBrien.txt"),
        ("Ann Lee,", "lee-ann.txt"),
        ("Mary Ann Lee,", "mary_ann_lee.txt"),
        ("李明,", "李明.txt"),
        ("Grace Hopper,gbh1906@example.org", "Week 3_gbh1906_attempt_2026-01-05.txt"),
        ("John Smith,770001.0", "john smith 770001.txt"),
        ("John Smith,770002", "770002_Smith_John.txt"),
    ];
    let office = Office::with(students.iter().fold("Name,ID\n".to_owned(), |all, (row, _)| all + row + "\n"));
    office.set(QUICK);
    for (file, (_, answer)) in office.students("file").iter().zip(students) {
        office.write(&format!("in/{answer}"), office.read(&format!("week/solutions/{file}.txt")));
    }
    let marks = office.marks("--answer in");
    assert_eq!(marks.len(), students.len());
    for (mark, (_, answer)) in marks.iter().zip(students) {
        assert!(
            mark["outcome"] == "correct"
                && mark["answer"].as_str().unwrap().replace('\\', "/").ends_with(answer),
            "{mark}"
        );
    }
    assert_eq!(office.run("grade --exercises week --answer in").0, 0);

    for name in
        ["john_smith_2.txt", "lovelace.txt", "ann-leeds.txt", "alan-turing.txt", "Alan Turing (2).txt"]
    {
        office.write(&format!("odd/{name}"), "1");
    }
    let outcomes: Vec<_> = office.marks("--answer odd").iter().map(|mark| mark["outcome"].clone()).collect();
    let is_doubtful = |index| [1, 9, 10].contains(&index);
    assert_eq!(
        outcomes,
        (0..11).map(|index| if is_doubtful(index) { "ambiguous" } else { "missing" }).collect::<Vec<_>>()
    );
    let (status, _, errors) = office.run("grade --exercises week --answer odd");
    assert_eq!(status, 1);
    for part in [
        "no answer from Ada Lovelace, Jörg Müller,",
        "john_smith_2.txt` names more than one student",
        "ann-leeds.txt` names no student",
        "`ada-lovelace.txt` if it is Ada Lovelace's",
        "Alan Turing has more than one answer",
    ] {
        assert!(errors.contains(part), "{errors}");
    }
}

#[test]
fn nothing_is_overwritten_unasked_and_a_new_student_changes_nobody_elses_exercise() {
    let office = Office::with("Ada Lovelace\nAlan Turing\n");
    assert_eq!([office.set(QUICK).0, office.set(QUICK).0], [0, 0]);
    let (ada, record) = (office.read("week/ada-lovelace.amyli"), office.read("week/class.json"));
    office.write("roster.csv", "Zoe Late\nAda Lovelace\nAlan Turing\n");
    let (status, _, errors) = office.set(QUICK);
    assert!(status == 2 && errors.contains("--force"), "{errors}");
    assert!(
        office.read("week/class.json") == record && !office.0.path().join("week/zoe-late.amyli").exists()
    );
    assert_eq!(office.set(&format!("{QUICK} --force")).0, 0);
    assert_eq!((office.students("file").len(), office.read("week/ada-lovelace.amyli")), (3, ada));

    let feedback = "grade --exercises week --answer week/solutions --feedback out";
    assert_eq!(office.run(feedback).0, 0);
    assert!(office.read("out/zoe-late.feedback.txt").starts_with("Zoe Late · correct · 10/10"));
    office.write("out/zoe-late.feedback.txt", "Well done");
    assert_eq!((office.run(feedback).0, office.read("out/zoe-late.feedback.txt")), (2, "Well done".into()));
}

#[test]
fn a_folder_of_version_1_is_still_marked_by_its_policy() {
    let office = Office::with("");
    let record = r#"{"version": 1, "flags": ["--lang", "jinja", "--kind", "reduction", "--require", "steps", "--assign", "value"],
        "students": [{"name": "Ada Lovelace", "ids": ["1001"], "file": "ada-lovelace"}]}"#;
    office.write("week/class.json", record);
    office.write("week/ada-lovelace.jinja", "x: Integer := 0; (x := 1) + 2");
    let start = "x := 0; (x := 1) + 2\n";
    office.write("a/1001.txt", format!("{start}-> 0; (x := 1) + 2\n-> (x := 1) + 2\n-> 1 + 2\n-> 3"));
    office.write("b/1001.txt", format!("{start}->* 3"));
    assert_eq!(office.marks("--answer a")[0]["outcome"], "correct");
    assert!(office.marks("--answer b")[0]["points"].as_f64().unwrap() < 10.0);
    for (old, new, cause) in [(": 1,", ": 2,", "later release"), ("\"ada-", "\"../ada-", "damaged")] {
        office.write("week/class.json", record.replace(old, new));
        assert!(office.run("grade --exercises week --answer a").2.contains(cause));
    }
}

#[test]
fn names_stay_text_in_files_spreadsheets_and_latex() {
    let names = [
        "=1+1 Eve",
        r"Bob $_%&#{}~^ \input Tables",
        "../../Up",
        "CON",
        "Zoë Ray",
        "Zoe Ray",
        "Дмитрий Иванов",
    ];
    let office = Office::with(format!("Name\n{}\n{}", names.join("\n"), "Long ".repeat(80)));
    assert_eq!(office.set("--lang fj --require rules").0, 0);
    let files =
        ["1-1-eve", "bob-input-tables", "up", "con-student", "zoe-ray-no#", "zoe-ray-no#", "dmitrii-ivanov"];
    let (number, own) = (Regex::new(r"\d{3}").unwrap(), office.students("file"));
    assert_eq!(own[..7].iter().map(|file| number.replace(file, "#")).collect::<Vec<_>>(), files);
    let (status, csv, errors) = office.run("grade --exercises week --answer week/solutions --csv");
    assert!(status == 0 && csv.contains("\n\"'=1+1 Eve\",\"\",\"correct\",10,"), "{csv}{errors}");
    let Some(desk) = Desk::with(&["pdflatex", "pdftotext"], "sheets in LaTeX") else { return };
    for document in ["sheets", "solutions"] {
        let text = desk.typeset(&office.read(&format!("week/{document}.tex")));
        assert!(text.contains(r"\inputTables") && text.contains("DmitriiIvanov"), "{text}");
        assert_eq!(text.contains("[R-"), document == "solutions");
    }
}

#[test]
fn the_exercises_of_a_sheet_differ_are_alike_in_size_and_are_not_trivial() {
    let office = Office::with((1..=8).map(|number| format!("Student {number}\n")).collect::<String>());
    assert_eq!(office.set("--rules RedFAss --steps 6..12 --require states").0, 0);
    let heap = Regex::new(r", \((\[.*\]), empty\)⟩").unwrap();
    let (mut sizes, mut solutions) = (BTreeSet::new(), BTreeSet::new());
    for file in office.students("file") {
        let (_, trace, _) = office.run(&format!("trace --states --format json week/{file}.jinja"));
        let steps: Vec<Value> = trace.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let heap = |step: &Value| heap.captures(step["state"].as_str().unwrap()).unwrap()[1].to_owned();
        let writes: Vec<_> = steps.windows(2).filter(|pair| pair[1]["rule"] == "RedFAss").collect();
        assert!(!writes.is_empty() && writes.iter().all(|pair| heap(&pair[0]) != heap(&pair[1])), "{trace}");
        sizes.insert(steps.len());
        solutions.insert(trace);
    }
    assert!(solutions.len() == 8 && sizes.last().unwrap() - sizes.first().unwrap() <= 2, "{sizes:?}");
    assert_eq!(office.run("grade --exercises week --answer week/solutions").0, 0);
}

#[test]
fn an_exercise_uses_the_lecturers_declarations_and_negates_no_number() {
    let office = Office::with("Ada\nAlan\nGrace\n");
    office.write("own.amyli", "def minus(n: Int): Int = -n\ndef twice(n: Int): Int = n + n\nminus(1)");
    assert_eq!(office.set("own.amyli").0, 0);
    for file in office.students("file") {
        let solution = office.read(&format!("week/solutions/{file}.txt"));
        assert!(solution.contains("twice(") && !solution.contains("-("), "{solution}");
    }
    for (example, name) in [("points.jinja", "Point"), ("peano.fj", "class"), ("tree.java", "class")] {
        let made = jstep(&["exercise", "--kind", "typing", &format!("{ROOT}/examples/{example}")]);
        assert!(made.status == 0 && made.output.contains(name), "{example}: {}", made.errors);
    }
}

#[test]
fn the_solutions_of_each_kind_have_their_rule_get_full_marks_and_fit_the_page() {
    let desk = Desk::with(&["pdflatex", "pdftotext"], "solutions in LaTeX");
    for (flags, rule) in [
        ("--steps 12..16", "WTFAss"),
        ("--steps 12..16", "Call"),
        ("--kind ill-typed", "WTCond"),
        ("--kind step", "CondRed"),
        ("--assign value", "FAss"),
        ("--strict", "T-DCast"),
        ("", "T-SCast"),
        ("--kind ill-typed", "T-Invk"),
        ("--kind ill-typed", "T-If"),
    ] {
        let office = Office::with("Ada\nAlan\n");
        assert_eq!(office.set(&format!("{flags} --rules {rule} --require rules")).0, 0, "{rule}");
        let solution = office.read("week/solutions/ada.txt");
        assert!(
            solution.contains(&format!("[{rule}]")) && solution.contains('✗') == flags.contains("ill"),
            "{solution}"
        );
        let (status, marks, errors) = office.run("grade --exercises week --answer week/solutions");
        assert_eq!(status, 0, "{solution}{marks}{errors}");
        assert!(desk.iter().all(|desk| desk.typeset(&office.read("week/solutions.tex")).contains(rule)));
    }
}

#[test]
fn exceptions_and_extensions_come_with_their_rules() {
    for flags in ["CallThrowParams", "RedCastFail", "RedAAssStore", "RedSFAss", "RedNewFail --max-heap 1"] {
        let words: Vec<_> =
            ["exercise", "--solution", "--rules"].into_iter().chain(flags.split(' ')).collect();
        assert!(jstep(&words).output.contains(&format!("[{}]", words[3])), "{flags}");
    }
}

#[test]
fn the_rules_of_each_language_fit_the_page() {
    let Some(desk) = Desk::with(&["pdflatex", "pdftotext"], "rules in LaTeX") else { return };
    for (language, rule) in [("jinja", "WTrtCallNT"), ("fj", "T-SCast"), ("amyli", "E-PrimLeft")] {
        let document = jstep(&["rules", "--lang", language, "--format", "latex"]).output;
        assert!(
            !document.contains("textbackslash{}u") && desk.typeset(&document).contains(rule),
            "{language}"
        );
    }
}

#[test]
fn a_file_called_rules_still_loads() {
    let office = Office::with("");
    office.write("rules", "20 + 22");
    assert!(office.run("rules").1.contains("20 + 22"));
    assert!(office.run("rules T-If --format text").1.contains("T-If"));
}
