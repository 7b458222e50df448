use anyhow::{Result, bail};
use clap::Args;
use kuniv_io::question::{Breaches, Survey};
use kuniv_io::{Need, Topic};

use crate::flags::{Common, OutputFormat};
use crate::output::Words;
use crate::output::rows::{Report, Value};
use crate::run::pipeline::Outcome;
use crate::run::rules::RuleFlags;
use crate::run::start::{Plan, Run};
use crate::run::whole_set::{self, ALPHABET_HELP, ScopeFlags};

/// A person is shown the rules that hold only if there are at most so many rules.
const FEW_RULES: usize = 24;

/// How many words break each rule, and which is the first
#[derive(Args)]
#[command(mut_arg("alphabet", |flag| flag.help(ALPHABET_HELP)))]
#[command(mut_arg("shared_alphabet", |flag| flag.hide(true)))]
#[command(before_help = "Examples:
  kuniv check log.xes --model rules.decl
  kuniv check log.xes --rule 'Precedence[approve, pay]' --forbid cancel,ship
  kuniv check tests.csv --wide --model machine.dot")]
#[command(after_help = "The status is 1 if any rule is broken. \
`kuniv nearest --changed` shows each word at fault with its repair.")]
pub struct CheckCommand {
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    common: Common,
}

impl CheckCommand {
    pub fn run(self) -> Result<Outcome> {
        let Self { rules, common } = self;
        if !(rules.has_model() || rules.requires() || rules.forbids()) {
            bail!("there is nothing to check: give --model, --rule, --require or --forbid");
        }
        let mut report =
            Report::new(common.output_format(Words::None)?, vec!["rule", "words", "first"]);
        report.abridges = false;
        let run = Run::new(&common, rules.files())?;
        let plan = Plan { report: &report, draws: false, rereads: false };
        whole_set::run(
            &run,
            &ScopeFlags { distinct: false, rules },
            plan,
            Need::Letters,
            |words, out| {
                let mut word = Vec::new();
                words.notes_invalid = false;
                while words.next(&mut word)?.is_some() {}
                let Survey { by_rule, invalid, words: count, .. } = &words.survey;
                let mut rows = Vec::from_iter(words.rule_names().into_iter().zip(by_rule));
                let broken = rows.iter().filter(|(_, breaches)| breaches.words > 0).count();
                let abridges = report.format == OutputFormat::Table && rows.len() > FEW_RULES;
                if abridges {
                    rows.sort_by_key(|(_, breaches)| std::cmp::Reverse(breaches.words));
                    rows.truncate(broken);
                }
                for (rule, Breaches { words, first }) in rows {
                    let first = first.as_ref().map_or(Value::Null, |id| Value::Text(id.into()));
                    out.row(&[Value::Text(rule.into()), Value::Count(*words), first])?;
                }
                out.flush()?;
                let (all, rules) = (words.terms.counted(*count), by_rule.len());
                words.notes.give(Topic::Work, &match invalid.words {
                0 => format!("no rule is broken in {all}"),
                invalid => format!(
                    "invalid: {invalid} of {all}; broken: {broken} of {rules} rule{}{}. `kuniv nearest --changed` shows the repairs",
                    if rules == 1 { "" } else { "s" },
                    if abridges { ", and only those are listed" } else { "" },
                ),
            });
                Ok(if invalid.words == 0 { Outcome::Passed } else { Outcome::Failed })
            },
        )
    }
}
