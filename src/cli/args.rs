//! The command line's arguments. clap shows the doc comments on them as help text.

use std::net::IpAddr;
use std::path::{Path, PathBuf};

use clap::builder::{NonEmptyStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::diagnostic;
use crate::site::handout;
use crate::source::{Paper, Solutions};
use crate::theory::pushdown::Acceptance;

/// Builds lecture notes on automata theory from Markdown, with every construction worked and drawn.
#[derive(Parser)]
#[command(
    name = "statebook",
    bin_name = "statebook",
    version,
    after_help = "\
Example:
  statebook new course
  statebook serve course --open

Exit status: 0 done, 1 an error in the input or a false claim, 2 wrong usage."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Start a small book
    #[command(after_help = "Example:\n  statebook new course")]
    New {
        /// The folder to put it in
        #[arg(value_hint = ValueHint::DirPath)]
        dir: PathBuf,
        /// Replace `book.toml` and the starter pages if they are there
        #[arg(long)]
        force: bool,
    },

    /// Build the site
    #[command(after_help = "\
Examples:
  statebook build
  statebook build course --solutions hide --output public")]
    Build(Build),

    /// Build the site, and again on every save
    #[command(after_help = "Example:\n  statebook watch course")]
    Watch(Watch),

    /// Watch, serve the site, and update the browser on every save
    #[command(after_help = "Example:\n  statebook serve course --port 8000 --open")]
    Serve(Serve),

    /// Check blocks, claims, math and links, without drawing or writing anything
    #[command(after_help = "Example:\n  statebook check course --strict")]
    Check(Check),

    /// Print every machine, expression and step of a file as JSON
    #[command(after_help = "Example:\n  statebook eval content/subsets.md > subsets.json")]
    Eval {
        /// A Markdown, JFLAP, DOT or YAML file
        file: PathBuf,
        #[command(flatten)]
        import: Import,
    },

    /// Make a page or a whole book into one HTML, PDF or LaTeX file
    #[command(after_help = "\
Examples:
  statebook handout content/worksheet.md --output worksheet.pdf
  statebook handout content/worksheet.md --output key.pdf --solutions show
  statebook handout content/quiz.md --output quiz.tex --variants 3")]
    Handout(Handout),

    /// Make a page into slides, as one HTML or PDF file
    #[command(after_help = "\
Examples:
  statebook slides content/subsets.md --output deck.html
  statebook slides content/subsets.md --output deck.pdf --solutions hide")]
    Slides(Slides),

    /// Print one machine, grammar or expression in another format
    #[command(after_help = "\
Examples:
  statebook convert parity.jff --to tikz > parity.tex
  statebook convert brackets.yaml --to jff > brackets.jff")]
    Convert {
        /// A JFLAP, DOT or YAML file, a Markdown file with one block, or /regex/
        #[arg(value_name = "IN")]
        input: PathBuf,
        /// The format to print
        #[arg(long, value_name = "FORMAT", ignore_case = true)]
        to: Format,
        #[command(flatten)]
        import: Import,
    },

    /// Tell whether two machines, grammars or expressions have the same language
    #[command(after_help = "\
Examples:
  statebook equiv answer.jff '/(0+1)*01/'
  statebook equiv pda.jff grammar.jff --by empty --up-to 8

If they differ, it prints the shortest word that shows it and exits with 1.
Beyond regular languages this cannot be decided, and needs --up-to.")]
    Equiv {
        /// A JFLAP, DOT or YAML file, a Markdown file with one block, or /regex/
        a: PathBuf,
        /// Another of the same
        b: PathBuf,
        /// Compare only the words up to this length, which works for every kind
        #[arg(long, value_name = "LENGTH")]
        up_to: Option<usize>,
        #[command(flatten)]
        import: Import,
    },

    /// Run the language server for an editor, on standard input and output
    #[command(after_help = "\
Example:
  statebook lsp

An editor starts it. The manual's page on editors has the set-up.")]
    Lsp {
        /// Accepted because some editors pass it; it changes nothing
        #[arg(long)]
        stdio: bool,
    },

    /// Print a shell's completion script
    #[command(after_help = "\
Example:
  statebook completions bash > ~/.local/share/bash-completion/completions/statebook")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Check {
    /// A book's folder, or one Markdown file
    #[arg(default_value = ".")]
    pub path: PathBuf,
    /// Treat warnings as errors
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub book: Check,
    /// Where to write the site [default: build-dir of book.toml, or output]
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub output: Option<PathBuf>,
    /// What to do with solutions [default: as in book.toml, or fold]
    #[arg(long, value_name = "HOW", value_parser = choice(&Solutions::NAMED))]
    pub solutions: Option<Solutions>,
    /// Replace files in the output folder that statebook did not write
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct Watch {
    #[command(flatten)]
    pub build: Build,
    /// Look for changes by polling, as WSL and container mounts need
    #[arg(long)]
    pub poll: bool,
}

#[derive(Args)]
pub struct Serve {
    #[command(flatten)]
    pub watch: Watch,
    /// The port to listen on; 0 takes any free one
    #[arg(short, long, value_name = "N", default_value_t = 3000)]
    pub port: u16,
    /// The address to listen on; 0.0.0.0 lets other devices in
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1", value_parser = address)]
    pub host: IpAddr,
    /// Open the site in a browser
    #[arg(long)]
    pub open: bool,
}

#[derive(Args)]
pub struct Handout {
    /// One Markdown file, or a book's folder
    pub file: PathBuf,
    /// The file to write, ending in .html, .pdf or .tex
    #[arg(short, long, value_name = "OUT", value_parser = output_name(handout::Format::of))]
    pub output: PathBuf,
    /// `show` makes the answer key
    #[arg(long, value_name = "HOW", default_value = "hide", value_parser = choice(&[("show", Solutions::Show), ("hide", Solutions::Hide)]))]
    pub solutions: Solutions,
    /// Write N different sheets and their keys: OUT-1, OUT-1-key, and so on
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=crate::limits::fixed::VARIANTS))]
    pub variants: Option<u64>,
    /// The size of the paper [default: as in book.toml, or a4]
    #[arg(long, value_name = "SIZE", ignore_case = true, value_parser = choice(&Paper::NAMED))]
    pub paper: Option<Paper>,
    /// The Chrome, Chromium or Edge that prints a PDF [default: one that is installed]
    #[arg(long, value_name = "PROGRAM", value_hint = ValueHint::ExecutablePath)]
    pub browser: Option<PathBuf>,
    /// Replace a file that statebook did not write, or that was edited since
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct Slides {
    /// One Markdown file
    pub file: PathBuf,
    /// The file to write, ending in .html or .pdf
    #[arg(short, long, value_name = "OUT", value_parser = output_name(handout::slides::format_of))]
    pub output: PathBuf,
    /// `fold` reveals each solution at a key press [default: as in book.toml, or fold]
    #[arg(long, value_name = "HOW", value_parser = choice(&Solutions::NAMED))]
    pub solutions: Option<Solutions>,
    /// Leave out the speaker's notes, as a PDF and `--solutions hide` always do
    #[arg(long)]
    pub no_notes: bool,
    /// The Chrome, Chromium or Edge that prints a PDF [default: one that is installed]
    #[arg(long, value_name = "PROGRAM", value_hint = ValueHint::ExecutablePath)]
    pub browser: Option<PathBuf>,
    /// Replace a file that statebook did not write, or that was edited since
    #[arg(long)]
    pub force: bool,
}

// The flags that stand for the keys that a block would put beside `file:`.
#[derive(Args, Clone, Default)]
pub struct Import {
    /// The start states of the (first) JFLAP or DOT file, or its start variable
    #[arg(long, value_name = "STATES", value_delimiter = ',')]
    pub start: Option<Vec<String>>,
    /// Its accepting states
    #[arg(long, value_name = "STATES", value_delimiter = ',')]
    pub accept: Option<Vec<String>>,
    /// Read labels as JFLAP does, so that `0,1` is three symbols in a row
    #[arg(long)]
    pub literal: bool,
    /// The input symbols, which a JFLAP Turing machine does not list
    #[arg(long, value_name = "SYMBOLS", value_delimiter = ',', value_parser = NonEmptyStringValueParser::new())]
    pub alphabet: Option<Vec<String>>,
    /// What accepts in a JFLAP PDA [default: final, or empty if no state is final]
    #[arg(long, value_name = "HOW", value_parser = choice(&Acceptance::NAMED))]
    pub by: Option<Acceptance>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Dot,
    Svg,
    Tikz,
    Jff,
    Yaml,
}

fn choice<T: Copy + Send + Sync>(named: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(named.iter().map(|(name, _)| name)).map(|typed| {
        let found = named
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&typed));
        found.expect("clap has checked the name").1
    })
}

fn output_name(
    format_of: fn(&Path) -> diagnostic::Result<handout::Format>,
) -> impl TypedValueParser<Value = PathBuf> {
    clap::builder::PathBufValueParser::new().try_map(move |path| {
        format_of(&path)
            .map(|_| path)
            .map_err(|error| error.hints.concat())
    })
}

fn address(text: &str) -> Result<IpAddr, &'static str> {
    let text = if text == "localhost" {
        "127.0.0.1"
    } else {
        text
    };
    text.parse()
        .map_err(|_| "write an IP address, such as 127.0.0.1 or 0.0.0.0")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_command_has_an_example_that_parses() {
        for command in Cli::command().get_subcommands() {
            let help = command.get_after_help().expect("an example").to_string();
            let start = format!("  statebook {}", command.get_name());
            let examples: Vec<_> = help.lines().filter(|l| l.starts_with(&start)).collect();
            assert!(!examples.is_empty(), "{help}");
            for example in examples {
                let words = example.split_whitespace().take_while(|&word| word != ">");
                assert!(Cli::try_parse_from(words).is_ok(), "{example}");
            }
        }
    }
}
