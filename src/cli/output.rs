//! The output options that subcommands share.
//!
//! A file is written under a temporary name and renamed at the end, so a failure or a kill never
//! destroys an earlier one, and the output may be the input.

use std::fs::{self, File, Permissions};
use std::io::{self, IsTerminal, Write, stdout};
use std::os::fd::AsFd;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{Exit, progress, say};
use crate::base::disk;
use crate::base::error::Error;
use crate::library::{Acceptance, Automaton, Directory, Format, FullClass, Initial};

#[derive(clap::Args, Clone, Debug)]
pub struct Output {
    /// Output format [default: that of the extension of -o, else the input's]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub to: Option<Format>,

    /// Write to FILE in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl Output {
    /// The format that the options ask for, if any.
    fn chosen(&self) -> Result<Option<Format>, Error> {
        match (self.to, &self.output) {
            (Some(format), Some(path)) => format.suits(path).map(|()| Some(format)),
            (None, Some(path)) => Format::for_path(path),
            (format, None) => Ok(format),
        }
    }

    /// Call this before any long work, so that an unwritable path is reported first.
    pub fn open(&self) -> Result<Sink, Error> {
        let chosen = self.chosen()?;
        Ok(Sink { chosen, ..Sink::open(self.output.as_deref())? })
    }

    /// As [`Self::open`], for the results of a search in `class` that writes to `certificate`.
    pub fn open_for(&self, class: &FullClass, certificate: Option<&Path>) -> Result<Sink, Error> {
        let format = self.chosen()?.unwrap_or(Format::Hoa);
        let (widest, shape) = (format.class(), class.shape);
        let holds = (shape.acceptance == Acceptance::State
            || widest.acceptance == shape.acceptance)
            && (shape.initial == Initial::One || widest.initial == shape.initial)
            && format.has(&class.rule.condition());
        if !holds {
            let cause = format!("the format {} cannot express {class}", format.extension());
            return Err(Error::new(cause).with_remedy("use `--to hoa`"));
        }
        if let Some((output, certificate)) = self.output.as_deref().zip(certificate) {
            make_room(output, certificate)?;
        }
        self.open()
    }
}

/// Lets the output lie in the certificate's folder, which may not exist yet.
fn make_room(output: &Path, certificate: &Path) -> Result<(), Error> {
    let whole = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    let refusal = |cause: &str, remedy: &str| {
        Err(Error::new(cause).in_file(output.display()).with_remedy(remedy))
    };
    if whole(output) == whole(certificate) {
        return refusal(
            "it is given to both `-o` and `--cert`",
            "`-o` takes a file, `--cert` a folder",
        );
    }
    if output.parent().and_then(whole) != whole(certificate) {
        return Ok(());
    }
    if output.file_name().is_some_and(|name| Directory::reserves(&name.to_string_lossy())) {
        let remedy =
            "choose another name; the certificate holds the result as automaton.hoa or .ba";
        return refusal("a file of the certificate can have this name", remedy);
    }
    fs::create_dir_all(certificate)
        .map_err(|error| Error::io(certificate, "make the folder", &error))
}

/// Prints `text` on standard output at once.
pub fn print(text: &str) -> Result<(), Error> {
    let write = || {
        let mut stdout = stdout().lock();
        stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush())
    };
    let written = if stdout().is_terminal() { progress::aside(write) } else { write() };
    written.map_err(|error| Error::io("<stdout>", "write", &error))
}

/// Reports what a network disk under standard output says only when the file is closed.
pub fn close_stdout() -> Result<(), Error> {
    let Ok(copy) = stdout().as_fd().try_clone_to_owned() else { return Ok(()) };
    disk::close(copy).map_err(|error| Error::io("<stdout>", "write", &error))
}

/// Where results go. A file appears only on [`Sink::finish`].
pub struct Sink {
    target: Target,
    path: PathBuf,
    chosen: Option<Format>,
    used: bool,
    broken: bool,
}

enum Target {
    Stdout,
    /// A device or pipe, which cannot be replaced.
    Direct(File),
    Staged(NamedTempFile),
}

impl Sink {
    /// Standard output for `None` and `-`.
    pub fn open(path: Option<&Path>) -> Result<Self, Error> {
        let (target, path) = match path.filter(|&path| path != Path::new("-")) {
            None => (Target::Stdout, PathBuf::new()),
            Some(path) => Self::stage(path).map_err(|error| Error::io(path, "write", &error))?,
        };
        Ok(Self { target, path, chosen: None, used: false, broken: false })
    }

    fn stage(path: &Path) -> io::Result<(Target, PathBuf)> {
        let mut earlier = None;
        let mut path = path.to_owned();
        if path.exists() {
            let file = File::options().append(true).open(&path)?;
            let about = file.metadata()?;
            if !about.is_file() || path.starts_with("/dev/fd") || path == Path::new("/dev/stdout") {
                return Ok((Target::Direct(file), path));
            }
            earlier = Some(about.permissions());
            if path.is_symlink() {
                path = path.canonicalize()?;
            }
        } else if path.as_os_str().as_encoded_bytes().ends_with(b"/") {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let folder = path.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut builder = tempfile::Builder::new();
        builder.prefix(".buchimin-").permissions(Permissions::from_mode(0o666));
        let staged = builder.tempfile_in(folder).map_err(|error| error.kind())?;
        if let Some(permissions) = earlier {
            fs::set_permissions(staged.path(), permissions)?;
        }
        Ok((Target::Staged(staged), path))
    }

    pub fn text(&mut self, text: &str) -> Result<(), Error> {
        self.used = true;
        let file = match &mut self.target {
            Target::Stdout => return print(text),
            Target::Direct(file) => file,
            Target::Staged(staged) => staged.as_file_mut(),
        };
        let written = file.write_all(text.as_bytes());
        self.broken |= written.is_err();
        written.map_err(|error| Error::io(&self.path, "write", &error))
    }

    /// The format to write when nothing but `usual` suggests one.
    pub fn format(&self, usual: Format) -> Format {
        self.chosen.unwrap_or(usual)
    }

    /// Writes an automaton, unless it would run into an earlier one.
    pub fn automaton(&mut self, automaton: &Automaton, format: Format) -> Result<(), Error> {
        let text = automaton.to_text(format)?;
        if self.used && !format.streams() {
            let cause = format!("a file in format {} holds one automaton", format.extension());
            return Err(Error::new(cause).with_remedy("use `--to hoa` for several"));
        }
        automaton.caveats(format).iter().for_each(|caveat| say(&format!("warning: {caveat}")));
        self.text(&text)
    }

    /// Writes the result of a search: in the input's format unless another is asked for or needed.
    pub fn result(&mut self, automaton: &Automaton, input: Format) -> Result<(), Error> {
        self.automaton(automaton, self.format(automaton.format_like(input)))
    }

    /// Puts the file in place, and passes `exit` on. After a failure an earlier file stays, and
    /// the results that there are go to a new file beside it.
    pub fn finish(self, exit: Exit) -> Result<Exit, Error> {
        let staged = match self.target {
            Target::Stdout => return Ok(exit),
            Target::Direct(file) => {
                let closed = disk::close(file.into());
                return closed
                    .map(|()| exit)
                    .map_err(|error| Error::io(&self.path, "write", &error));
            }
            Target::Staged(staged) => staged,
        };
        if self.broken || (exit != Exit::Done && !self.used) {
            return Ok(if self.broken { Exit::Failed } else { exit });
        }
        let mut path = self.path.clone();
        while exit == Exit::Failed && path.exists() {
            path.as_mut_os_string().push(".partial");
        }
        let failed = |error: &io::Error| Error::io(&path, "write", error);
        let (file, staged) = staged.into_parts();
        disk::finish(file).map_err(|error| failed(&error))?;
        staged.persist(&path).map_err(|refusal| failed(&refusal.error))?;
        if path != self.path {
            let (old, new) = (self.path.display(), path.display());
            say(&format!("{old} is unchanged; the other results are in {new}"));
        }
        Ok(exit)
    }
}
