//! Reading who is in a class, from a list of names or from a spreadsheet's CSV.

use std::rc::Rc;

use super::Student;
use super::names::{name_files, words};
use crate::syntax::{Diagnostic, Source};

const HEADER_HINT: &str = "put a header above the rows, such as `First name,Last name,ID`";

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Name,
    First,
    Last,
    Id,
}

/// Each heading is in lower case, without spaces or accents.
#[rustfmt::skip]
const HEADINGS: [(Column, &[&str]); 4] = [
    (Column::Name, &["name", "names", "fullname", "student", "students", "studentname", "participant", "teilnehmer",
        "naam", "nom", "nombre", "nome", "vollstandigername", "nomcomplet", "lastfirst", "namelastfirst", "lastnamefirstname"]),
    (Column::First, &["first", "firstname", "firstnames", "givenname", "givennames", "forename", "vorname", "prenom",
        "voornaam"]),
    (Column::Last, &["last", "lastname", "surname", "familyname", "nachname", "familienname", "nomdefamille",
        "apellido", "apellidos", "cognome", "achternaam"]),
    (Column::Id, &["id", "idnumber", "number", "studentid", "studentnumber", "studentno", "sisuserid", "sisloginid",
        "userid", "username", "login", "netid", "matrikelnummer", "matrikelnr", "matrikel", "email", "emailaddress",
        "emailadresse", "mail"]),
];

/// Rows that a spreadsheet or a gradebook adds.
const NO_STUDENTS: [&str; 7] = ["total", "totals", "sum", "summe", "average", "count", "pointspossible"];

fn column(heading: &str) -> Option<Column> {
    let heading = words(heading).concat();
    HEADINGS.iter().find(|(_, all)| all.contains(&heading.as_str())).map(|(column, _)| *column)
}

struct Row {
    line: usize,
    /// Without the empty ones at its end.
    cells: Vec<String>,
}

impl Row {
    /// How many of its cells are headings, if one of them is that of a name.
    fn headings(&self) -> usize {
        let columns: Vec<_> = self.cells.iter().filter_map(|cell| column(cell)).collect();
        if columns.iter().all(|column| *column == Column::Id) { 0 } else { columns.len() }
    }

    fn filled(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }
}

/// Without empty rows and comments.
fn rows(source: &Source, delimiter: u8) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new();
    let reader =
        reader.delimiter(delimiter).has_headers(false).flexible(true).from_reader(source.text.as_bytes());
    let row = |record: csv::StringRecord| {
        // The reader counts the empty lines before a record as part of it.
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let rest = source.text.get(start..).unwrap_or_default().trim_start_matches('\n');
        let mut cells: Vec<_> = record.iter().map(plain).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        let is_comment = cells[0].starts_with('#') && cells.len() == 1;
        (!is_comment).then(|| Row { line: source.line_at(source.text.len() - rest.len()), cells })
    };
    reader.into_records().flatten().filter_map(row).collect()
}

/// With single spaces, and without what cannot be seen.
fn plain(cell: &str) -> String {
    let is_seen = |c: &char| {
        !matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{feff}')
    };
    let cell: String = cell.chars().filter(is_seen).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let cell = cell.split_whitespace().collect::<Vec<_>>().join(" ");
    // A quote after a space is no quote to the reader, and `="007"` is how Excel keeps zeros.
    let unquoted =
        cell.strip_prefix('=').unwrap_or(&cell).strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|inner| !inner.contains('"')).map(|inner| inner.trim().into()).unwrap_or(cell)
}

/// "Lovelace, Ada" is Ada Lovelace.
fn in_order(name: &str) -> String {
    match name.split_once(',') {
        Some((last, first)) if !["jr", "sr"].contains(&words(first).concat().as_str()) => {
            format!("{} {}", first.trim(), last.trim()).trim().into()
        }
        _ => name.into(),
    }
}

struct Reader<'a>(&'a Rc<Source>);

/// With a warning for each row that was passed over.
pub fn read(source: &Rc<Source>) -> Result<(Vec<Student>, Vec<Diagnostic>), Diagnostic> {
    let reader = Reader(source);
    let tables = [b'\t', b';', b',', b'|'].map(|delimiter| rows(source, delimiter));
    let headers = tables.iter().flat_map(|rows| (0..rows.len()).map(|index| &rows[index..]));
    // One such word far down a list is somebody's name.
    let headers = headers.filter(|rows| rows[0].headings() > usize::from(rows[0].line > 10));
    let found = match headers.rev().max_by_key(|rows| (rows[0].headings(), rows[0].cells.len())) {
        Some([header, rows @ ..]) => reader.table(header, rows)?,
        _ => reader.list(&tables)?,
    };
    let (mut students, mut lines, mut warnings) = (Vec::<Student>::new(), Vec::new(), Vec::new());
    for (line, name, mut ids) in found {
        // A column of numbers with a gap in it is often saved with a decimal point.
        ids.iter_mut().for_each(|id| id.truncate(id.strip_suffix(".0").unwrap_or(id).len()));
        ids.sort_by_key(|id| id.contains('@'));
        let own = words(&name);
        let letters: String = own.iter().filter(|word| word.parse::<u64>().is_err()).cloned().collect();
        let twin = students
            .iter()
            .position(|other| other.name.to_lowercase() == name.to_lowercase() && other.ids == ids);
        if NO_STUDENTS.contains(&letters.as_str()) {
            warnings.push(reader.fault(line, "this row is taken for no student's").warning_if(true));
        } else if !name.contains(char::is_alphabetic) || own.is_empty() {
            return Err(reader
                .fault(line, "this row has no name")
                .help("fill in the name, or delete the row"));
        } else if let Some(twin) = twin {
            let error = reader.fault(line, &format!("{name} is also on line {}", lines[twin]));
            if ids.is_empty() {
                return Err(error
                    .help("delete one row, or if these are two students, tell them apart in a column `ID`"));
            }
            warnings.push(error.note("the ids are the same, so this is one student").warning_if(true));
        } else {
            students.push(Student { name, ids, file: String::new() });
            lines.push(line);
        }
    }
    if students.is_empty() {
        return Err(Diagnostic::usage(format!("`{}` names no student", source.name))
            .help("write a name on each line"));
    }
    name_files(&mut students);
    Ok((students, warnings))
}

/// A line, and the name and the ids on it.
type Entry = (usize, String, Vec<String>);

impl Reader<'_> {
    fn fault(&self, line: usize, message: &str) -> Diagnostic {
        Diagnostic::usage(message).at(&self.0.span(self.0.line_range(line)))
    }

    fn table(&self, header: &Row, rows: &[Row]) -> Result<Vec<Entry>, Diagnostic> {
        let columns: Vec<_> = header.cells.iter().map(|cell| column(cell)).collect();
        let entry = |row: &Row| {
            if row.cells.len() > columns.len() {
                let error = self.fault(
                    row.line,
                    &format!("this row has more cells than the header on line {}", header.line),
                );
                return Err(error.help("put a name with a comma in quotes, and give each column a heading"));
            } else if row.cells.iter().any(|cell| cell.starts_with('"') && cell.matches('"').count() == 1) {
                return Err(self
                    .fault(row.line, "a quote in this row is not closed")
                    .help("take away the space before it"));
            }
            let cells = |wanted| {
                let all = row.cells.iter().zip(&columns);
                all.filter(move |(cell, column)| **column == Some(wanted) && !cell.is_empty())
                    .map(|(cell, _)| cell.clone())
            };
            let name = match [Column::First, Column::Last, Column::Name].map(|column| cells(column).next()) {
                [Some(first), Some(last), _] => format!("{first} {last}"),
                // Beside "Vorname" or "Apellidos", a column "Name" has the other half.
                [Some(first), None, Some(name)] if !has_word(&name, &first) => format!("{first} {name}"),
                [None, Some(last), Some(name)] if !has_word(&name, &last) => format!("{name} {last}"),
                [first, last, name] => in_order(&name.or(first).or(last).unwrap_or_default()),
            };
            let is_total = row.filled().any(|cell| NO_STUDENTS.contains(&words(cell).concat().as_str()));
            Ok((
                row.line,
                if name.is_empty() && is_total { "total".into() } else { name },
                cells(Column::Id).collect(),
            ))
        };
        self.closed(rows)?;
        rows.iter().filter(|row| row.cells != header.cells).map(entry).collect()
    }

    /// A quote that is never closed would swallow the rows below it.
    fn closed(&self, rows: &[Row]) -> Result<(), Diagnostic> {
        let Some(last) = rows.last() else { return Ok(()) };
        let rest = &self.0.text[self.0.line_range(last.line).start..];
        match rest.matches('"').count() % 2 == 1 && rest.trim_end().contains('\n') {
            true => Err(self
                .fault(last.line, "a quote in this row is not closed")
                .help("close it, or take it away")),
            false => Ok(()),
        }
    }

    /// With no header, a row has one name, and ids that have a digit or an `@`.
    fn list(&self, tables: &[Vec<Row>; 4]) -> Result<Vec<Entry>, Diagnostic> {
        let is_id =
            |cell: &&String| cell.contains(|c: char| c.is_ascii_digit() || c == '@') && !cell.contains(' ');
        let [lines, _, by_commas, _] = tables;
        let is_split = |rows: &&Vec<Row>| rows.iter().any(|row| row.cells.len() > 1);
        // A comma and a space stand within a name, unless an id follows.
        let parts_cells = self.0.text.contains(",\n")
            || by_commas.iter().any(|row| row.filled().count() > 1 && row.filled().any(|cell| is_id(&cell)));
        let rows = tables[..2].iter().find(is_split).unwrap_or(if parts_cells { by_commas } else { lines });
        self.closed(rows)?;
        if let [first, second, rest @ ..] = &rows[..] {
            let is_odd = |row: &Row| {
                let mut names = row.filled().filter(|cell| !is_id(cell));
                names.any(|name| unnumbered(name).contains(|c: char| c.is_ascii_digit() || c == ':'))
            };
            let stands_apart = second.line > first.line + 1
                && rest.first().is_some_and(|third| third.line == second.line + 1);
            if stands_apart || (is_odd(first) && !is_odd(second)) {
                let error = self.fault(first.line, "this could be a title or a name");
                return Err(error.help("put a line `Name` directly above the first name"));
            }
        }
        let entry = |row: &Row| {
            let (ids, names): (Vec<_>, Vec<_>) =
                row.filled().partition(|cell| is_id(cell) && row.filled().count() > 1);
            match names[..] {
                [name] if name.matches(',').count() == name.matches(", ").count().min(1) => {
                    Ok((row.line, in_order(unnumbered(name)), ids.into_iter().cloned().collect()))
                }
                _ => Err(self
                    .fault(row.line, "it is not clear which part of this row is the name")
                    .help(HEADER_HINT)),
            }
        };
        rows.iter().map(entry).collect()
    }
}

fn has_word(name: &str, part: &str) -> bool {
    let (name, part) = (words(name), words(part));
    name.len() > part.len() && part.iter().all(|word| name.contains(word))
}

/// Without the number or the bullet of a list.
fn unnumbered(name: &str) -> &str {
    let rest = name.trim_start_matches(|c: char| c.is_ascii_digit());
    [". ", ") ", "- ", "* ", "• "].iter().find_map(|mark| rest.strip_prefix(mark)).unwrap_or(name)
}
