//! The features of Java that jstep reads, but cannot run.

use crate::syntax::parser::{Node, Rule};
use crate::syntax::{Diagnostic, Span};

#[derive(Clone, Copy)]
pub struct Feature {
    pub name: &'static str,
    /// What to do without it.
    pub help: &'static str,
}

impl Feature {
    pub fn at(self, span: &Span) -> Diagnostic {
        Diagnostic::error("java", format!("jstep's Java has no {}", self.name)).at(span).help(self.help)
    }
}

pub const fn feature(name: &'static str, help: &'static str) -> Feature {
    Feature { name, help }
}

const INTERFACES: Feature = feature("interfaces", "extend an abstract class");
const NESTING: Feature = feature("nested classes", "declare it at the top of the file");
const SEALING: Feature = feature("sealed classes", "leave out `sealed` and `permits`");

/// The first thing in `member` that jstep lacks. In a head, `member` is one part of that.
pub fn first_in(member: &Node) -> Option<Diagnostic> {
    [member.clone()].into_iter().chain(member.descendants()).find_map(|node| {
        let lacked = of(&node)?;
        let start = node.span().range().start;
        // A whole class would be too much to underline.
        let length = node.text().find(['{', '\n']).filter(|length| *length > 0).unwrap_or(node.text().len());
        Some(lacked.at(&node.span().source.span(start..start + node.text()[..length].trim_end().len())))
    })
}

fn of(node: &Node) -> Option<Feature> {
    Some(match node.rule() {
        Rule::java_interface | Rule::java_implements | Rule::java_bound | Rule::java_default => INTERFACES,
        Rule::java_enum => feature("enums", "use constants, or a subclass for each case"),
        Rule::java_record => feature("records", "declare a class with fields and a constructor"),
        Rule::java_class | Rule::java_outer => NESTING,
        Rule::java_anonymous => feature("anonymous classes", "declare a subclass with a name"),
        Rule::java_contextual if node.text() == "default" => INTERFACES,
        Rule::java_permits | Rule::java_contextual => SEALING,
        Rule::java_type_parameters | Rule::java_type_arguments => {
            feature("generics", "use `Object` and casts")
        }
        Rule::java_lambda | Rule::java_reference => {
            feature("lambdas", "pass an object of a class with one method")
        }
        Rule::java_synchronized => feature("threads", "leave out `synchronized (…)`"),
        Rule::java_modifier if node.text() == "native" && node.span().known().is_some() => {
            feature("`native` methods", "give it a body")
        }
        Rule::java_resources => {
            feature("`try` with resources", "declare the variable first, and close it in `finally`")
        }
        Rule::java_pattern => feature("patterns after `instanceof`", "test first, and then cast"),
        Rule::java_class_literal => feature("reflection", "`instanceof` tests the class of an object"),
        _ => return None,
    })
}

/// The classes that courses use most of those that jstep lacks, so that an error can tell them from a slip.
const PACKAGES: [(&str, &str); 7] = [
    (
        "java.lang",
        "AutoCloseable CharSequence Class ClassNotFoundException Cloneable Comparable Enum \
         ExceptionInInitializerError Iterable Process Runnable Runtime StackOverflowError StackTraceElement \
         StrictMath Thread Void",
    ),
    (
        "java.util",
        "AbstractList ArrayDeque ArrayList BitSet Calendar Collection Collections Comparator \
         ConcurrentModificationException Date Deque EmptyStackException GregorianCalendar HashMap HashSet Hashtable \
         Iterator LinkedHashMap LinkedHashSet LinkedList List ListIterator Map \
         Objects Optional PriorityQueue Queue Set SortedMap SortedSet Stack \
         StringTokenizer TreeMap TreeSet Vector",
    ),
    (
        "java.io",
        "BufferedInputStream BufferedReader BufferedWriter File FileInputStream FileNotFoundException FileOutputStream \
         FileReader FileWriter InputStreamReader OutputStream OutputStreamWriter \
         PrintWriter Reader Serializable Writer",
    ),
    ("java.util.regex", "Matcher Pattern"),
    ("java.util.concurrent", "ThreadLocalRandom TimeUnit"),
    ("java.math", "BigDecimal BigInteger MathContext RoundingMode"),
    ("java.text", "DecimalFormat NumberFormat SimpleDateFormat"),
];

/// The package of the JDK that has a class called `name`, as far as jstep knows.
pub fn package_of(name: &str) -> Option<&'static str> {
    PACKAGES
        .iter()
        .find(|(_, classes)| classes.split(' ').any(|class| class == name))
        .map(|(package, _)| *package)
}
