//! Coverage against its definition.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use kuniv::{Coverage, CoverageError, Held, Natural, Orderings, Pair};

type Letters = Vec<u32>;

#[derive(Clone, Debug)]
struct Case {
    k: usize,
    distinct: bool,
    forbidden: Vec<Letters>,
    declared: Option<Letters>,
    words: Vec<Letters>,
}

fn holds(word: &[u32], pattern: &[u32]) -> bool {
    let mut rest = word.iter();
    pattern.iter().all(|letter| rest.any(|other| other == letter))
}

fn random_word(rng: &mut Rng, sigma: u32, length: usize) -> Letters {
    (0..length).map(|_| rng.u32(..sigma)).collect()
}

impl Case {
    fn random(rng: &mut Rng) -> Self {
        let shapes = [(1, 4), (2, 11), (3, 6), (4, 6), (5, 4), (9, 3), (20, 3), (70, 2), (600, 1)];
        let (sigma, most_k) = shapes[rng.usize(..shapes.len())];
        let k = rng.usize(1..=most_k).max(rng.usize(1..=most_k));
        let mut words = Vec::<Letters>::new();
        for _ in 0..rng.usize(1..7) {
            let length = rng.usize(..4 * k + 2 * sigma.min(12) as usize);
            let repeat = rng.choice(words.clone()).filter(|_| rng.u8(..4) == 0);
            words.push(repeat.unwrap_or_else(|| random_word(rng, sigma, length)));
        }
        let mut declared = Vec::from_iter((0..=sigma).filter(|_| rng.u8(..8) > 0));
        rng.shuffle(&mut declared);
        let declared = rng.bool().then_some(declared);
        let mut case = Self { k, distinct: rng.u8(..3) == 0, forbidden: vec![], declared, words };
        let alphabet = case.alphabet();
        for _ in 0..if alphabet.is_empty() { 0 } else { rng.usize(..6).saturating_sub(2) } {
            let length = rng.usize(1..=k + 1).max(rng.usize(1..=2));
            case.forbidden.push((0..length).map(|_| *rng.choice(&alphabet).unwrap()).collect());
        }
        case
    }

    fn alphabet(&self) -> Letters {
        let own = || BTreeSet::from_iter(self.words.concat()).into_iter().collect();
        self.declared.clone().unwrap_or_else(own)
    }

    fn allows(&self, word: &[u32]) -> bool {
        (!self.distinct || BTreeSet::from_iter(word).len() == word.len())
            && !self.forbidden.iter().any(|pattern| holds(word, pattern))
    }

    fn possible(&self) -> Vec<Letters> {
        let (alphabet, mut all) = (self.alphabet(), vec![vec![]]);
        for _ in 0..self.k {
            let longer = |start| alphabet.iter().map(move |&c| [start, &[c][..]].concat());
            all = all.iter().map(Vec::as_slice).flat_map(longer).collect();
        }
        all.retain(|ordering| self.allows(ordering));
        all
    }

    fn orderings(&self) -> Orderings<u32> {
        let plain = Orderings::new(self.k).distinct(self.distinct);
        let ruled = self.forbidden.iter().cloned().fold(plain, Orderings::forbid);
        self.declared.iter().cloned().fold(ruled, Orderings::alphabet)
    }

    fn check(&self, coverage: Coverage<u32>) {
        let coverage = self.in_order(coverage);
        let (alphabet, possible) = (self.alphabet(), self.possible());
        let first_holder = |ordering: &Letters| self.words.iter().position(|w| holds(w, ordering));
        let holders = Vec::from_iter(possible.iter().filter_map(first_holder));
        let missing = possible.iter().filter(|ordering| first_holder(ordering).is_none());
        assert_eq!(coverage.alphabet(), alphabet);
        assert_eq!(coverage.words(), self.words.len());
        assert_eq!(*coverage.possible(), possible.len(), "{self:?}");
        assert_eq!(*coverage.covered(), holders.len(), "{self:?}");
        assert_eq!(coverage.share(), holders.len() as f64 / possible.len().max(1) as f64);
        assert!(coverage.missing().eq(missing.map(Vec::from_iter)), "{self:?}");
        for (words, covered) in coverage.growth() {
            assert_eq!(covered, holders.iter().filter(|&&at| at < words).count(), "{self:?}");
        }
        assert_eq!(coverage.pairs().is_some(), alphabet.len() <= 512);
        for (row, &first) in coverage.pairs().iter().flatten().zip(&alphabet) {
            for (&pair, &second) in row.iter().zip(&alphabet) {
                let is_held = self.words.iter().any(|word| holds(word, &[first, second]));
                let expected = if is_held { Pair::Covered } else { Pair::Missing };
                let is_allowed = self.allows(&[first, second]);
                assert_eq!(pair, if is_allowed { expected } else { Pair::Impossible });
            }
        }
    }
}

fn cases(seed: u64, count: usize) -> impl Iterator<Item = Case> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |_| Case::random(&mut rng))
}

fn copy(coverage: &Coverage<u32>) -> Coverage<u32> {
    Coverage::from_bytes(coverage.alphabet().to_vec(), &coverage.to_bytes()).unwrap()
}

#[test]
fn coverage_matches_the_definition() {
    for case in cases(1, 400) {
        match case.orderings().coverage(case.words.clone()) {
            Ok(coverage) => case.check(coverage),
            Err(CoverageError::TooFewLetters { .. } | CoverageError::NothingPossible { .. }) => {
                assert!(case.possible().is_empty(), "{case:?}");
            }
            Err(error) => panic!("{error}: {case:?}"),
        }
    }
}

#[test]
fn saved_parts_join_to_the_whole() {
    let mut joined = 0;
    for (number, case) in cases(2, 300).enumerate() {
        let (front, back) = case.words.split_at(number % (case.words.len() + 1));
        let part = |words: &[Letters]| case.orderings().coverage(words.to_vec());
        if let (Ok(front), Ok(back)) = (part(front), part(back)) {
            case.check(copy(&copy(&front).join(&copy(&back)).unwrap()));
            joined += 1;
        }
    }
    assert!(joined > 150);
}

#[test]
fn contributions_match_the_definition() {
    for case in cases(3, 200) {
        let mut audit = case.orderings().audit();
        case.words.iter().for_each(|word| audit.add(word.clone()).unwrap());
        let Ok(mut contributions) = audit.finish() else { continue };
        let holders = |ordering: &Letters| {
            Vec::from_iter((0..case.words.len()).filter(|&at| holds(&case.words[at], ordering)))
        };
        let holders = Vec::from_iter(case.possible().iter().map(holders));
        for (at, word) in case.words.iter().enumerate() {
            let found = contributions.next(word.clone()).unwrap();
            assert_eq!(found.covered, holders.iter().filter(|all| all.contains(&at)).count());
            assert_eq!(found.gain, holders.iter().filter(|all| all.first() == Some(&at)).count());
            assert_eq!(found.only, holders.iter().filter(|all| **all == [at]).count());
        }
        assert_eq!(contributions.next([]), Err(CoverageError::WordsChanged));
    }
}

impl Case {
    fn holders(&self, ordering: &[u32]) -> Vec<usize> {
        (0..self.words.len()).filter(|&at| holds(&self.words[at], ordering)).collect()
    }

    fn covered(&self) -> Vec<Letters> {
        self.possible().into_iter().filter(|it| !self.holders(it).is_empty()).collect()
    }

    fn has_all_parts(&self, ordering: &Letters) -> bool {
        let part = |at| [&ordering[..at], &ordering[at + 1..]].concat();
        self.k == 1 || (0..self.k).all(|at| !self.holders(&part(at)).is_empty())
    }

    /// The words from `from` on, with all details. A word's id is its number.
    fn measure(&self, from: usize, to: usize) -> Option<Coverage<u32>> {
        let mut tally = self.orderings().counts(true).shorter(true).tally();
        for at in from..to {
            tally.add_with_id(&at.to_string(), self.words[at].clone()).ok()?;
        }
        tally.finish().ok().map(|coverage| self.in_order(coverage))
    }

    fn in_order(&self, coverage: Coverage<u32>) -> Coverage<u32> {
        if self.declared.is_some() { coverage } else { coverage.sorted() }
    }

    /// The same question of some of the words, over the alphabet of all.
    fn part(&self, words: &[Letters]) -> Self {
        Self { words: words.to_vec(), declared: Some(self.alphabet()), ..self.clone() }
    }

    fn check_held(&self, held: &Held<'_, u32>) {
        let all = self.holders(&owned(held.ordering.clone()));
        assert_eq!((held.words, held.holders[0].number), (all.len(), all[0]), "{self:?}");
        let named = BTreeSet::from_iter(held.holders.iter().map(|holder| holder.number));
        assert!(named.len() == all.len().min(5) && named.iter().all(|it| all.contains(it)));
    }

    /// Checks a result that should cover just `expected`.
    fn check_counts(&self, coverage: &Coverage<u32>, mut expected: Vec<Letters>) {
        assert_eq!(*coverage.covered(), expected.len(), "{self:?}");
        assert!(coverage.orderings().unwrap().map(owned).eq(expected.clone()));
        assert!(coverage.counts().unwrap().map(|held| owned(held.ordering)).eq(expected.clone()));
        for (words, covered) in coverage.growth() {
            assert_eq!(covered, expected.iter().filter(|it| self.holders(it)[0] < words).count());
        }
        expected.sort_by_cached_key(|ordering| self.holders(ordering).len());
        assert!(coverage.rarest().unwrap().map(|held| owned(held.ordering)).eq(expected));
        for held in coverage.rarest().unwrap() {
            self.check_held(&held);
            assert!(held.holders.iter().all(|it| it.id() == Some(&it.number.to_string())));
            assert_eq!(coverage.count(held.ordering.clone()).unwrap(), Some(held));
        }
    }
}

fn owned(ordering: Vec<&u32>) -> Letters {
    ordering.into_iter().copied().collect()
}

/// Cases with enough words and repeats for counts of several binary digits, and where to cut them.
fn logs(seed: u64, count: usize) -> impl Iterator<Item = (Case, usize)> {
    let mut rng = Rng::with_seed(seed);
    cases(seed, count).map(move |mut case| {
        for _ in 0..rng.usize(..14) {
            let word = rng.choice(case.words.clone()).unwrap();
            case.words.push(word[rng.usize(..=word.len() / 2)..].to_vec());
        }
        let cut = rng.usize(..=case.words.len());
        (case, cut)
    })
}

#[test]
fn counts_and_minimal_orderings_match_the_definition_whole_and_from_saved_parts() {
    let mut minimal_ones = 0;
    for (case, cut) in logs(7, 150) {
        let all = case.words.len();
        let parts = case.measure(0, cut).zip(case.measure(cut, all));
        let joined = parts.map(|(front, back)| copy(&copy(&front).join(&copy(&back)).unwrap()));
        for coverage in case.measure(0, all).into_iter().chain(joined) {
            let coverage = case.in_order(coverage);
            case.check_counts(&coverage, case.covered());
            for k in 1..=case.k {
                let (case, coverage) = (Case { k, ..case.clone() }, coverage.at(k).unwrap());
                let (held, missing): (Vec<_>, Vec<_>) =
                    case.possible().into_iter().partition(|it| !case.holders(it).is_empty());
                assert!(held.iter().all(|ordering| coverage.contains(ordering)));
                assert!(!missing.iter().any(|ordering| coverage.contains(ordering)));
                let minimal = Vec::from_iter(missing.into_iter().filter(|o| case.has_all_parts(o)));
                minimal_ones += minimal.len();
                assert!(coverage.minimal().unwrap().map(owned).eq(minimal), "{case:?}");
            }
        }
    }
    assert!(minimal_ones > 1000);
}

#[test]
fn one_word_alone_has_minimal_orderings_without_a_set() {
    for mut case in cases(9, 150) {
        case.words.truncate(1);
        let Ok(coverage) = case.orderings().shorter(true).coverage(case.words.clone()) else {
            continue;
        };
        let coverage = case.in_order(coverage);
        let missing = case.possible().into_iter().filter(|it| case.holders(it).is_empty());
        let minimal = missing.filter(|ordering| case.has_all_parts(ordering));
        assert!(coverage.minimal().unwrap().map(owned).eq(minimal), "{case:?}");
        assert!(coverage.orderings().unwrap().map(owned).eq(case.covered()));
    }
}

#[test]
fn tests_against_a_log_match_the_definition() {
    let mut compared = 0;
    for (case, cut) in logs(8, 150) {
        let Some((ours, theirs)) = case.measure(0, cut).zip(case.measure(cut, case.words.len()))
        else {
            continue;
        };
        compared += 1;
        let (tests, log) = (case.part(&case.words[..cut]), case.part(&case.words[cut..]));
        let (both, only_tested): (Vec<_>, Vec<_>) =
            tests.covered().into_iter().partition(|it| !log.holders(it).is_empty());
        let saved = |result: Result<_, _>| case.in_order(copy(&result.unwrap()));
        tests.check_counts(&saved(ours.clone().difference(&theirs)), only_tested);
        tests.check_counts(&saved(ours.clone().intersection(&theirs)), both.clone());

        let against = saved(ours.against(&theirs));
        tests.check_counts(&against, both.clone());
        let mut untested = log.covered();
        assert_eq!(*against.possible(), untested.len());
        untested.retain(|ordering| tests.holders(ordering).is_empty());
        untested.sort_by_cached_key(|ordering| usize::MAX - log.holders(ordering).len());
        assert!(against.missing().map(owned).eq(untested.clone()), "{case:?}");
        let minimal = untested.iter().filter(|ordering| tests.has_all_parts(ordering)).cloned();
        assert!(against.minimal().unwrap().map(owned).eq(minimal), "{case:?}");
        against.log().unwrap().counts().unwrap().for_each(|held| log.check_held(&held));
        let mut probe = against.probe().unwrap();
        for word in &case.words {
            let expected = untested.iter().any(|ordering| holds(word, ordering));
            assert_eq!(probe.holds_missing(word), Ok(expected));
        }
        assert!(matches!(against.join(&theirs), Err(CoverageError::Unlike { .. })));

        let mut audit = case.orderings().counts(true).audit();
        tests.words.iter().for_each(|word| audit.add(word.clone()).unwrap());
        let mut each = audit.finish().unwrap().against(&theirs).unwrap();
        let holders = Vec::from_iter(both.iter().map(|ordering| tests.holders(ordering)));
        for (at, word) in tests.words.iter().enumerate() {
            let found = each.next(word.clone()).unwrap();
            assert_eq!(found.covered, holders.iter().filter(|all| all.contains(&at)).count());
            assert_eq!(found.gain, holders.iter().filter(|all| all[0] == at).count());
            assert_eq!(found.only, holders.iter().filter(|all| **all == [at]).count());
        }
    }
    assert!(compared > 75);
}

#[test]
fn counts_last_through_batches_regions_and_a_growing_alphabet() {
    let mut rng = Rng::with_seed(10);
    let word =
        |at: u32| random_word(&mut rng, if at.is_multiple_of(50) { 3 + at / 1200 } else { 4 }, 6);
    let words = Vec::from_iter((0..60_000).map(word));
    let long = Vec::from_iter((0..1 << 20).map(|_| 3));
    let (mut tally, mut holders) = (Orderings::new(5).counts(true).tally(), BTreeMap::new());
    for (at, word) in words.iter().enumerate() {
        // A long word ends a batch.
        let word = if at % 25_000 == 1 { &long } else { word };
        tally.add(word.clone()).unwrap();
        for ordering in subsequences(&word[..6], 5) {
            holders.entry(ordering).or_insert((0, at)).0 += 1;
        }
    }
    let coverage = tally.finish().unwrap().sorted();
    let found = |held: Held<'_, u32>| (owned(held.ordering), (held.words, held.holders[0].number));
    assert!(coverage.counts().unwrap().map(found).eq(holders));
}

#[test]
fn what_was_not_kept_is_refused() {
    let of = |orderings: Orderings<char>| orderings.coverage(["ab".chars()]).unwrap();
    let whole = of(Orderings::new(2).counts(true).shorter(true));
    let joined = whole.join(&of(Orderings::new(2))).unwrap();
    assert!(matches!(joined.rarest().err(), Some(CoverageError::NotKept { .. })));
    assert!(matches!(joined.minimal().err(), Some(CoverageError::NotKept { .. })));
}

fn subsequences(word: &[u32], k: usize) -> BTreeSet<Letters> {
    let masks = (0u32..1 << word.len()).filter(|mask| mask.count_ones() as usize == k);
    let pick = |mask| (0..word.len()).filter(move |at| mask >> at & 1 == 1).map(|at| word[at]);
    masks.map(|mask: u32| pick(mask).collect()).collect()
}

#[test]
fn large_alphabets_with_short_words() {
    let mut rng = Rng::with_seed(4);
    for (sigma, k, distinct) in [(200, 4, false), (500, 4, true), (3000, 3, true), (12, 11, true)] {
        let mut words = Vec::from_iter((0..40).map(|_| random_word(&mut rng, sigma, 9)));
        words.extend([(0..12).collect(), (0..12).rev().collect()]);
        let case = Case { k, distinct, forbidden: vec![vec![7, 3]], declared: None, words };
        let all = case.words.iter().flat_map(|word| subsequences(word, k));
        let expected = BTreeSet::from_iter(all.filter(|ordering| case.allows(ordering)));
        let coverage = case.orderings().alphabet(0..sigma).coverage(case.words.clone()).unwrap();
        assert_eq!(*copy(&coverage).covered(), expected.len());
    }
}

#[test]
fn words_that_end_alike_keep_their_contributions_in_a_large_set() {
    let mut rng = Rng::with_seed(6);
    for (sigma, k, distinct) in [(33, 5, false), (33, 6, true), (500, 4, false), (5, 9, false)] {
        let parts = Vec::from_iter((0..6).map(|_| random_word(&mut rng, sigma.min(9), 5)));
        let word = |_| [&parts[rng.usize(..6)][..], &parts[rng.usize(..6)]].concat();
        let words = Vec::from_iter((0..25).map(word));
        let declared = Some((0..sigma).rev().collect());
        let case = Case { k, distinct, forbidden: vec![vec![4, 3, 1]], declared, words };
        let mut holders = BTreeMap::<Letters, Vec<usize>>::new();
        let mut audit = case.orderings().audit();
        for (at, word) in case.words.iter().enumerate() {
            for ordering in subsequences(word, k).into_iter().filter(|o| case.allows(o)) {
                holders.entry(ordering).or_default().push(at);
            }
            audit.add(word.clone()).unwrap();
        }
        let mut contributions = audit.finish().unwrap();
        assert!(*contributions.coverage().covered() == holders.len() && !holders.is_empty());
        for (at, word) in case.words.iter().enumerate() {
            let found = contributions.next(word.clone()).unwrap();
            assert_eq!(found.gain, holders.values().filter(|all| all[0] == at).count());
            assert_eq!(found.only, holders.values().filter(|all| **all == [at]).count());
        }
    }
}

#[test]
fn the_alphabet_may_grow_after_many_words() {
    let mut rng = Rng::with_seed(5);
    let words = Vec::from_iter((0..120_000).map(|at| random_word(&mut rng, 30 + at / 1500, 3)));
    let coverage = Orderings::new(3).coverage(words.clone()).unwrap();
    assert_eq!(*coverage.covered(), BTreeSet::from_iter(&words).len());

    let mut audit = Orderings::new(3).audit();
    words.iter().for_each(|word| audit.add(word.clone()).unwrap());
    let mut contributions = audit.finish().unwrap();
    let only = words.iter().filter(|&word| contributions.next(word.clone()).unwrap().only == 1);
    let mut sorted = words.clone();
    sorted.sort();
    assert_eq!(only.count(), sorted.chunk_by(PartialEq::eq).filter(|run| run.len() == 1).count());
}

#[test]
fn one_word_alone_has_no_limit() {
    let choose_100_of_50: Natural = "100891344545564193334812497256".parse().unwrap();
    for distinct in [false, true] {
        let coverage = Orderings::new(50).distinct(distinct).coverage(Some(0..100)).unwrap();
        assert_eq!(*coverage.covered(), choose_100_of_50);
        assert!(coverage.share() > 0.0 && coverage.missing().next().unwrap().len() == 50);
    }
    // Of all orderings, (ab)^99 a lacks only b^100.
    let word = || "ab".chars().cycle().take(199);
    let coverage = Orderings::new(100).coverage([word(), word()]).unwrap();
    assert_eq!(coverage.covered().to_string(), ((1u128 << 100) - 1).to_string());
    assert!(coverage.share() < 1.0);
    assert!(coverage.missing().map(String::from_iter).eq(["b".repeat(100)]));
    let coverage = Orderings::new(100).forbid("ab".chars()).coverage([word()]).unwrap();
    assert_eq!(*coverage.possible(), 101);
    assert_eq!(*coverage.covered(), 100);
}

#[test]
fn the_refusal_names_a_k_that_fits_the_whole_alphabet() {
    let mut rng = Rng::with_seed(6);
    let words = (0..40_000).map(|at| random_word(&mut rng, if at < 39_990 { 9 } else { 27 }, 20));
    let error = Orderings::new(15).coverage(words).unwrap_err();
    assert!(matches!(
        error,
        CoverageError::TooManyOrderings { alphabet_size: 27, largest_k: 7, .. }
    ));
}

#[test]
fn bad_questions_are_refused() {
    let message = |orderings: Orderings<char>| {
        orderings.coverage(["ab", "ba"].map(str::chars)).unwrap_err().to_string()
    };
    assert_eq!(message(Orderings::new(0)), "k must be 1 or more");
    assert!(message(Orderings::new(3).distinct(true)).contains("needs 3 distinct letters"));
    assert!(
        message(Orderings::new(2).forbid("ax".chars())).contains("letter 2 of forbidden word 1")
    );
    assert!(message(Orderings::new(2).forbid(['a']).forbid(['b'])).contains("no ordering"));
    assert!(message(Orderings::new(2).forbid([])).contains("no ordering"));
    assert!(message(Orderings::new(usize::MAX)).contains("digits"));
}

#[test]
fn unlike_results_do_not_join() {
    let of = |orderings: Orderings<char>, word: &str| orderings.coverage([word.chars()]).unwrap();
    let pairs = || Orderings::new(2);
    let others = [
        of(Orderings::new(3), "ab"),
        of(pairs().distinct(true), "ab"),
        of(pairs().forbid(['a']), "ab"),
        of(pairs().alphabet(['a']), "ab"),
        of(pairs(), "ab").map(|_| 'a'),
    ];
    for other in others {
        assert!(matches!(of(pairs(), "ab").join(&other), Err(CoverageError::Unlike { .. })));
        assert!(matches!(other.join(&of(pairs(), "ab")), Err(CoverageError::Unlike { .. })));
    }
}

#[test]
fn damaged_bytes_are_refused() {
    let orderings = Orderings::new(3).counts(true).shorter(true);
    let coverage = orderings.coverage(["abcab", "cbca"].map(str::chars)).unwrap();
    let bytes = coverage.to_bytes();
    let is_refused = |bytes: &[u8]| Coverage::from_bytes(vec!['a', 'b', 'c'], bytes).is_err();
    assert!(!is_refused(&bytes) && Coverage::from_bytes(vec!['a'], &bytes).is_err());
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 4;
        assert!(is_refused(&changed) && is_refused(&bytes[..at]));
    }
}
