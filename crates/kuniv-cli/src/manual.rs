//! Shell completions and the manual page, both made from the flags themselves.

use std::io::{self, Write};

use anyhow::Result;
use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::flags::Common;
use crate::run::pipeline::Outcome;

pub fn print(text: &[u8]) -> Result<Outcome> {
    io::stdout().write_all(text)?;
    Ok(Outcome::Passed)
}

pub fn completions(shell: Shell, mut root: Command) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut root, "kuniv", &mut script);
    script
}

/// One page: each command with its own flags, then the flags that they share.
pub fn page(root: Command) -> Result<Vec<u8>> {
    let shared = Common::augment_args(Command::new("kuniv"));
    let (mut page, top) = (Vec::new(), Man::new(root.clone()));
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_description_section(&mut page)?;
    writeln!(page, ".SH COMMANDS")?;
    for command in root.get_subcommands() {
        writeln!(
            page,
            ".SS kuniv {}\n{}.",
            command.get_name(),
            command.get_about().unwrap_or_default()
        )?;
        let is_own = |id: &clap::Id| shared.get_arguments().all(|common| common.get_id() != id);
        let own = command.get_arguments().filter(|flag| is_own(flag.get_id()));
        let flags = flags(Command::new("kuniv").args(own))?;
        flags
            .lines()
            .filter(|line| !line.starts_with(".SH"))
            .try_for_each(|line| writeln!(page, "{line}"))?;
        examples(&mut page, command)?;
    }
    writeln!(page, "{}.SH NOTES", flags(shared.clone())?)?;
    examples(&mut page, &root)?;
    Ok(page)
}

fn flags(command: Command) -> Result<String> {
    let mut section = Vec::new();
    Man::new(command.disable_help_flag(true)).render_options_section(&mut section)?;
    Ok(String::from_utf8(section)?)
}

fn examples(page: &mut Vec<u8>, command: &Command) -> io::Result<()> {
    let texts = command.get_before_help().into_iter().chain(command.get_after_help());
    let examples = Vec::from_iter(texts.map(ToString::to_string)).join("\n\n").replace('-', "\\-");
    writeln!(page, ".PP\n.nf\n{examples}\n.fi")
}
