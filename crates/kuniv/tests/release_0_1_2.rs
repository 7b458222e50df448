//! A program written against release 0.1.2, with every public name that it added. Never edit it.

use std::error::Error;
use std::fmt::Debug;

use kuniv::{
    Breach, Coverage, CoverageError, Held, Holder, Model, ModelError, Natural, Omission, Ops,
    Orderings, Probe, Word,
};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// This only has to compile.
const _: fn(ModelError, CoverageError) = |model_error, coverage_error| {
    fn shared<T: Debug + Send + Sync>() {}
    fn cloned<T: Clone + Debug + Send + Sync>() {}
    fn value<T: Clone + Debug + Eq + Send + Sync>() {}
    shared::<Probe<'_, u8>>();
    cloned::<(Model<u8>, Held<'_, u8>)>();
    value::<(ModelError, Breach, Holder, Omission<u8>)>();
    let _: usize = match model_error {
        ModelError::BadRule { rule, cause, .. } => rule + cause.len(),
        ModelError::Clash { rules, indices, .. } => rules[0].len() + indices[0],
        ModelError::TooLarge => 0,
        _ => 1,
    };
    let _: usize = match coverage_error {
        CoverageError::UndeclaredLetter { letter, .. } => letter,
        CoverageError::TooShortForModel { length, least, .. } => length + least,
        CoverageError::NotKept { what, .. } => what.len(),
        CoverageError::TooManyStates => 0,
        _ => 1,
    };
};

const LOG: [&str; 4] = ["orc", "orc", "oc", "ro"];

/// What `to_bytes` gave for the pairs of `LOG` under `file()`, with counts and the shorter orderings.
const SAVED: &[u8] = b"\
    kuniv coverage\x02\x02\x00\x00\x04\x03\x00\x01\x02\x00\x01\x03\x00\x01\x02\x05\x02\x02\n\x02\
    \x00\x01\x11Precedence[o, r]\x03\x03\x01\x02\x01\x02\x0bAtMost1[c]\x11\x04\x03\x01\x00\x00\
    \x00\x00\x01\x01\x01\x01\x01\xff\xff\xff\xff\x0f\x02\x02\x02\x00\x03\x00\x01\x02\x05file\x01\
    \x00\x01\x02\x10a required word\x01\x01\x03\x01\x01\x01\x11a forbidden word\x01\x01\x01\x03\
    \x03ro\x00\x01\x03\x03ro\x01\x03\x03ro\x00\x02\x02\x01\x01\x02\x00\x02\x00\x01\x01\x00\x03\
    \x01\x01\x04\x02\x01\x03\x03\x00\x01\x02\x00\x04orc\x01\x04orc\x03\x00\x01\x02\x03oc\x02\x00\
    \x01\x00\x02\x01\x01\x02\x00\x02\x00\x01\x01\x00\x03\x00\x01\x01\x02\x01\x03\x03\x00\x01\x04\
    \x00\x04orc\x01\x04orc\x02\x03oc\x03\x03ro\x03\x00\x01\x03\x03\x00\x01\x02\x002>\xd0\x18\xe8\
    \x95N\xf3";

fn file() -> Result<Model<char>> {
    let rules =
        Model::rules(["Precedence[o, r]", "AtMost1[c]"])?.map(|name| name.chars().next().unwrap());
    let edges = [(0, Some('o'), 1), (1, Some('r'), 1), (1, None, 2), (2, Some('c'), 0)];
    let machine = Model::machine(0, edges, |&state| state == 0)?.named("file");
    Ok(rules & machine & Model::default().require(['c']).forbid(['r'; 3]).with_letters(['o']))
}

fn spelled<'a>(orderings: impl Iterator<Item = Vec<&'a char>>) -> Vec<String> {
    orderings.map(String::from_iter).collect()
}

#[test]
fn models() -> Result {
    let (model, word) = (file()?, Word::from_chars("ro"));
    model.validate()?;
    assert!(model.names().take(3).eq(["Precedence[o, r]", "AtMost1[c]", "file"]));
    assert!(model.lacks(&'x') && model.letters() == ['o', 'r', 'c']);
    assert_eq!(model.broken(&word)?, [0, 2, 3]);
    assert_eq!(word.by(Ops::Indel).distance_to(&model)?, 2);
    assert_eq!(word.by(Ops::Indel).nearest_to(&model)?.distance(), 2);
    let even = Model::explore(true, |&is_even| [('r', !is_even)], |&is_even| is_even)?;
    assert_eq!(word.by(Ops::Edit).distance_to(&even)?, 1);
    assert_eq!(Model::rules(["Init[a]", "?"]).unwrap_err().rule(), Some(1));
    Ok(())
}

#[test]
fn reports() -> Result {
    let pairs = Orderings::new(2).model(file()?).counts(true).shorter(true);
    let mut tally = pairs.tally();
    LOG.iter().try_for_each(|word| tally.add_with_id(word, word.chars()))?;
    let log = tally.finish()?;
    for log in [log.clone(), Coverage::from_bytes(vec!['o', 'r', 'c'], SAVED)?] {
        assert!(log.possible() == 4 && log.covered() == 3 && log.invalid() == Some(1));
        let Breach { rule, words, first, .. } = &log.breaches()[2];
        assert_eq!((&rule[..], *words, first[0].number, first[0].id()), ("file", 1, 3, Some("ro")));
        assert_eq!(spelled(log.orderings()?), ["or", "oc", "rc"]);
        assert_eq!(spelled(log.minimal()?), ["rr"]);
        assert!(log.counts()?.map(|held| held.words).eq([2, 3, 2]));
        let Held { ordering, holders, .. } = log.rarest()?.next().unwrap();
        assert!(ordering == [&'o', &'r'] && holders.len() == 2);
        assert!(log.contains(&['o', 'c']) && log.count(&['r', 'r'])?.is_none());
        assert!(log.at(1).is_some_and(|letters| letters.share() == 1.0));

        let tests = pairs.coverage(["oc".chars()])?;
        assert!(log.clone().difference(&tests)?.covered() == 2);
        assert!(log.clone().intersection(&tests)?.covered() == 1);
        let tested = tests.against(&log)?;
        assert!(tested.possible() == 3 && tested.log().is_some_and(|log| log.words() == 4));
        assert!(tested.probe()?.holds_missing(&['o', 'r'])?);
    }

    let mut audit = pairs.audit();
    audit.add_with_id("first", "orrc".chars())?;
    let mut each = audit.finish()?.against(&log)?;
    assert!(each.of(["orrc".chars()]).next().unwrap()?.covered == 3);
    Ok(())
}

#[test]
fn suites() -> Result {
    let pairs = Orderings::new(2).model(file()?);
    let picked = pairs.search().threads(1).complete_from(["oc".chars()], LOG.map(str::chars))?;
    assert_eq!(picked.tests[0].word, ['o', 'r', 'c']);
    let omission =
        picked.omission.map(|Omission { test, letter, follower, .. }| (test, letter, follower));
    assert_eq!(omission, None::<(usize, char, Option<char>)>);
    Ok(())
}

#[test]
fn arithmetic() -> Result {
    let distance: Natural = Word::from_chars("ab").by(Ops::Indel).distance(3)?;
    assert!(distance > 3 && &distance - 1 == 3);
    assert!((&distance + &distance) * 3 / 2 % 5 == 2);
    assert!([distance.clone(), distance].into_iter().sum::<Natural>() == 8);
    Ok(())
}
