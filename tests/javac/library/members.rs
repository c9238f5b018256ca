//! The public members of the library, read from its source.

use std::fmt;
use std::path::Path;

use regex_lite::Regex;

pub struct Member {
    pub class: String,
    pub name: String,
    pub result: String,
    pub is_static: bool,
    /// Types and names. A field has none.
    parameters: Option<Vec<(String, String)>>,
}

pub fn all() -> Vec<Member> {
    let class_head = Regex::new(r"^(?:\w+ )*class (\w+)").unwrap();
    let method = Regex::new(
        r"^    (?:public )?((?:static |native |abstract |final )*)(?:([\w\[\]]+) )?(\w+)\((.*?)\)",
    )
    .unwrap();
    let (fields, field) =
        (Regex::new(r"^    public static final (\w+) ").unwrap(), Regex::new(r"(\w+) = ").unwrap());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("prelude/java");
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let (mut members, mut class) = (Vec::new(), String::new());
    for line in paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect::<String>().lines() {
        if let Some(head) = class_head.captures(line) {
            class = head[1].into();
        } else if class == "IndexOutOfBounds" {
            // Jinja's own name for an exception, which Java does not have.
        } else if let Some(found) = method.captures(line)
            && (line.starts_with("    public ") || &found[3] == "construct")
        {
            let parameter =
                |text: &str| text.split_once(' ').map(|(ty, name)| (ty.replace("...", "[]"), name.into()));
            members.push(Member {
                class: class.clone(),
                name: found[3].into(),
                result: found.get(2).map_or(&*class, |result| result.as_str()).into(),
                is_static: found[1].contains("static") || found.get(2).is_none(),
                parameters: Some(found[4].split(", ").filter_map(parameter).collect()),
            });
        } else if let Some(found) = fields.captures(line) {
            members.extend(field.captures_iter(line).map(|name| Member {
                class: class.clone(),
                name: name[1].into(),
                result: found[1].into(),
                is_static: true,
                parameters: None,
            }));
        } else {
            assert!(!line.trim_start().starts_with("public "), "this member would not be called: {line}");
        }
    }
    members
}

impl Member {
    /// The types and names of the receiver, which is called `self`, and of the parameters.
    pub fn operands(&self) -> Vec<(&str, &str)> {
        let receiver = (!self.is_static).then_some((self.class.as_str(), "self"));
        let all =
            receiver.into_iter().chain(self.parameters.iter().flatten().map(|(ty, name)| (&**ty, &**name)));
        all.map(|(ty, name)| (if ty == "AbstractStringBuilder" { "StringBuilder" } else { ty }, name))
            .collect()
    }

    pub fn call(&self) -> String {
        let Self { class, name, .. } = self;
        let Some(parameters) = &self.parameters else { return format!("{class}.{name}") };
        let arguments = parameters.iter().map(|(_, name)| &**name).collect::<Vec<_>>().join(", ");
        match self.is_static {
            true if name == class || name == "construct" => format!("new {class}({arguments})"),
            true => format!("{class}.{name}({arguments})"),
            false => format!("self.{name}({arguments})"),
        }
    }
}

impl fmt::Display for Member {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}.{}", self.class, self.name)?;
        let types = |parameters: &[(String, String)]| {
            parameters.iter().map(|(ty, _)| &**ty).collect::<Vec<_>>().join(", ")
        };
        self.parameters.as_ref().map_or(Ok(()), |parameters| write!(f, "({})", types(parameters)))
    }
}
