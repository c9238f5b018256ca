//! The real `javac` and `java`.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// Calls `main` of the class `Main` in each package that it is given. Ends what each prints with what it gives, and the characters 0 and 1.
const DRIVER: &str = r#"
public class Driver {
    public static void main(String[] packages) throws Exception {
        for (String name : packages) {
            var constructor = Class.forName(name + ".Main", false, Driver.class.getClassLoader()).getDeclaredConstructor();
            var methods = java.util.Arrays.stream(constructor.getDeclaringClass().getDeclaredMethods());
            var mains = methods.filter(method -> method.getName().equals("main"));
            var main = mains.max(java.util.Comparator.comparing(method -> method.getParameterCount())).get();
            constructor.setAccessible(true);
            main.setAccessible(true);
            try {
                Object result = main.getParameterCount() == 0
                    ? main.invoke(constructor.newInstance())
                    : main.invoke(null, (Object) new String[0]);
                System.out.print((main.getReturnType() == void.class ? "unit" : result) + "\0\1");
            } catch (java.lang.reflect.InvocationTargetException e) {
                System.out.print("throws " + e.getCause().getClass().getSimpleName() + "\0\1");
            }
        }
    }
}
"#;

/// Programs on disk, each in a package of its own.
pub struct Jdk {
    folder: TempDir,
    programs: usize,
}

impl Jdk {
    /// `None` without a JDK, after saying that `what` is left out. CI must have one.
    pub fn with(programs: &[String], what: &str) -> Option<Self> {
        let works =
            |tool| Command::new(tool).arg("-version").output().is_ok_and(|done| done.status.success());
        if !(works("javac") && works("java")) {
            assert!(
                std::env::var("CI").as_deref() != Ok("true"),
                "CI needs `javac` and `java` to compare {what}"
            );
            // The test harness hides `eprintln!` when a test passes, but not this.
            let notice = format!("\nLEFT OUT: there is no JDK here, so {what} were not compared with Java\n");
            std::io::stderr().write_all(notice.as_bytes()).unwrap();
            return None;
        }
        let jdk = Self { folder: TempDir::new().unwrap(), programs: programs.len() };
        std::fs::write(jdk.folder.path().join("Driver.java"), DRIVER).unwrap();
        for (index, program) in programs.iter().enumerate() {
            std::fs::create_dir(jdk.folder.path().join(format!("p{index}"))).unwrap();
            std::fs::write(jdk.file(index), format!("package p{index}; {program}")).unwrap();
        }
        Some(jdk)
    }

    pub fn file(&self, index: usize) -> PathBuf {
        self.folder.path().join(format!("p{index}")).join("Main.java")
    }

    /// For each program, what its `main` prints and gives, or else the errors of `javac`.
    pub fn results(&self) -> Vec<Result<String, String>> {
        let all: Vec<usize> = (0..self.programs).collect();
        let said = self.compile(&all).err().unwrap_or_default();
        let errors = |index: &usize| {
            let file = format!("{}:", self.file(*index).display());
            said.lines()
                .filter(|line| line.starts_with(&file) && line.contains("error"))
                .collect::<Vec<_>>()
                .join("\n")
        };
        let accepted: Vec<usize> = all.iter().copied().filter(|index| errors(index).is_empty()).collect();
        if !said.is_empty() {
            self.compile(&accepted).unwrap();
        }
        let packages = accepted.iter().map(|index| format!("p{index}"));
        let output = self
            .call(
                Command::new("java")
                    .args([
                        "-Dfile.encoding=UTF-8",
                        "-Dstdout.encoding=UTF-8",
                        "-XX:-OmitStackTraceInFastThrow",
                    ])
                    .args(["-cp", ".", "Driver"])
                    .args(packages),
            )
            .unwrap();
        let mut lines = output.split("\0\u{1}").map(String::from);
        all.iter()
            .map(
                |index| if accepted.contains(index) { Ok(lines.next().unwrap()) } else { Err(errors(index)) },
            )
            .collect()
    }

    /// What the class `Stepper` in this `source` prints of all the programs.
    pub fn stepped(&self, source: &str) -> String {
        std::fs::write(self.folder.path().join("Stepper.java"), source).unwrap();
        let files = (0..self.programs).map(|index| self.file(index));
        self.call(Command::new("javac").args(["-g", "Stepper.java"]).args(files)).unwrap();
        let packages = (0..self.programs).map(|index| format!("p{index}"));
        self.call(Command::new("java").args(["-cp", ".", "Stepper"]).args(packages)).unwrap()
    }

    /// In one go, and on past any error.
    fn compile(&self, programs: &[usize]) -> Result<String, String> {
        let flags = ["-J-Duser.language=en", "-J-XX:TieredStopAtLevel=1", "-encoding", "UTF-8", "-nowarn"];
        let files = programs.iter().map(|index| self.file(*index));
        let thorough = ["-Xmaxerrs", "100000", "-XDshould-stop.ifError=FLOW"];
        self.call(Command::new("javac").args(flags).args(thorough).arg("Driver.java").args(files))
    }

    fn call(&self, command: &mut Command) -> Result<String, String> {
        let done = command.current_dir(self.folder.path()).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        if done.status.success() { Ok(text(&done.stdout)) } else { Err(text(&done.stderr)) }
    }
}
