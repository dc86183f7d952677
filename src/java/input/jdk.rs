//! The user's JDK: its tools, and the classes in its image.

use crate::source::Diagnostic;
use jimage_rs::JImage;
use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const OLDEST_RELEASE: u32 = 17;
/// Those whose classes a program may run or extend.
const MODULES: [&str; 2] = ["java.base", "java.logging"];

pub struct Jdk {
    home: PathBuf,
    /// Such as 17.0.15.
    pub version: String,
    image: JImage,
}

impl Jdk {
    pub fn find() -> Result<Jdk, Diagnostic> {
        let advice =
            format!("Java programs need a JDK {OLDEST_RELEASE} or later: set JAVA_HOME, or put its javac on the PATH");
        let found = match std::env::var_os("JAVA_HOME").filter(|home| !home.is_empty()) {
            Some(home) => Jdk::at(Path::new(&home)).map_err(|why| format!("JAVA_HOME is {}, {why}", home.display())),
            None => Jdk::on_the_path(),
        };
        found.map_err(|why| Diagnostic::new(why).note(advice))
    }

    fn on_the_path() -> Result<Jdk, String> {
        let folders = std::env::var_os("PATH").unwrap_or_default();
        let mut candidates = std::env::split_paths(&folders).map(|folder| folder.join(format!("javac{EXE_SUFFIX}")));
        let javac = candidates.find(|javac| javac.is_file()).ok_or("no JDK was found")?;
        let real = javac.canonicalize().unwrap_or_else(|_| javac.clone());
        let beside = real.ancestors().nth(2).filter(|home| home.join("release").is_file()).map(Path::to_owned);
        let home = beside.or_else(|| home_behind(&javac)).ok_or(format!("{} belongs to no JDK", javac.display()))?;
        Jdk::at(&home).map_err(|why| format!("the JDK on the PATH is {}, {why}", home.display()))
    }

    fn at(home: &Path) -> Result<Jdk, String> {
        let release = std::fs::read_to_string(home.join("release")).map_err(|_| "which is no JDK")?;
        let version = release.lines().find_map(|line| line.strip_prefix("JAVA_VERSION=")).unwrap_or_default();
        let version = version.trim().trim_matches('"').to_owned();
        let feature = version.split(|c: char| !c.is_ascii_digit()).next().and_then(|number| number.parse::<u32>().ok());
        if feature.is_none_or(|feature| feature < OLDEST_RELEASE) {
            return Err(format!("which has version {version}"));
        }
        let image = JImage::open(home.join("lib").join("modules"))
            .map_err(|why| format!("whose classes cannot be read: {why}"))?;
        Ok(Jdk { home: home.to_owned(), version, image })
    }

    /// Without the variables through which it would take further options or classes.
    pub fn tool(&self, name: &str) -> Command {
        let mut command = Command::new(self.home.join("bin").join(format!("{name}{EXE_SUFFIX}")));
        for variable in ["CLASSPATH", "JDK_JAVAC_OPTIONS", "JDK_JAVA_OPTIONS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"] {
            command.env_remove(variable);
        }
        command.stdin(Stdio::null());
        command
    }

    pub fn class(&self, name: &str) -> Option<Vec<u8>> {
        let find = |module: &&str| self.image.find_resource(&format!("/{module}/{name}.class")).ok()?;
        MODULES.iter().find_map(find).map(|bytes| bytes.into_owned())
    }
}

/// A version manager, or macOS, puts a program on the PATH that only starts javac.
fn home_behind(javac: &Path) -> Option<PathBuf> {
    let output =
        Command::new(javac).args(["-J-XshowSettings:properties", "-version"]).stdin(Stdio::null()).output().ok()?;
    let settings = String::from_utf8_lossy(&output.stderr);
    settings.lines().find_map(|line| line.trim().strip_prefix("java.home = ")).map(PathBuf::from)
}
