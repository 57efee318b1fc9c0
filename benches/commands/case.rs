//! What a case is: some commands, and the baseline that they are timed against.

#[derive(Clone, Debug, PartialEq)]
pub enum Program {
    Idsgrep,
    Ripgrep,
    Cat,
    /// An empty Rust program, which shows the least that starting a process costs.
    Floor,
    /// `cat` of a file that holds what the case's command prints.
    CatOfAnswer,
}

/// What a command reads on its standard input.
#[derive(Clone, Debug)]
pub enum Stdin {
    Nothing,
    File(&'static str),
    /// A file so many times over, through a pipe.
    Pipe {
        file: &'static str,
        times: u64,
    },
}

/// One command.
#[derive(Clone, Debug)]
pub struct Invocation {
    pub program: Program,
    pub arguments: Vec<String>,
    pub stdin: Stdin,
    /// Whether it is kept to one core. Only Linux heeds this.
    pub is_on_one_core: bool,
}

impl Invocation {
    pub fn new(program: Program, arguments: &[&str]) -> Invocation {
        let arguments = arguments.iter().map(|&argument| argument.to_owned()).collect();
        Invocation { program, arguments, stdin: Stdin::Nothing, is_on_one_core: false }
    }

    pub fn with_stdin(self, stdin: Stdin) -> Invocation {
        Invocation { stdin, ..self }
    }

    pub fn on_one_core(self) -> Invocation {
        Invocation { is_on_one_core: true, ..self }
    }
}

/// One line of the benchmark's table.
pub struct Case {
    pub name: String,
    /// The case's time is the mean over these commands.
    pub commands: Vec<Invocation>,
    pub baseline: Invocation,
    /// A slow case runs at most so many rounds, whatever the options ask for.
    pub max_rounds: usize,
}

impl Case {
    pub fn new(name: impl Into<String>, command: Invocation, baseline: Invocation) -> Case {
        Case::mean_of(name, vec![command], baseline)
    }

    pub fn mean_of(name: impl Into<String>, commands: Vec<Invocation>, baseline: Invocation) -> Case {
        Case { name: name.into(), commands, baseline, max_rounds: usize::MAX }
    }

    pub fn with_max_rounds(self, max_rounds: usize) -> Case {
        Case { max_rounds, ..self }
    }
}

/// Cases that are printed under one title.
pub struct Group {
    pub title: &'static str,
    pub cases: Vec<Case>,
}
