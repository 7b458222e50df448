//! A search over real edits, and the replay of scripts that mix them.

use std::collections::HashSet;

use kuniv::{Nearest, Op, Ops};

fn allows(ops: Ops, op: Op) -> bool {
    matches!(
        (ops, op),
        (Ops::Edit, _)
            | (Ops::Insert | Ops::Indel, Op::Insert)
            | (Ops::Delete | Ops::Indel, Op::Delete)
            | (Ops::Substitute, Op::Substitute)
    )
}

/// The words at each distance from `word`, up to `furthest`, when new letters are below `sigma`.
pub fn spheres(word: &[u32], sigma: usize, ops: Ops, furthest: usize) -> Vec<Vec<Vec<u32>>> {
    let mut seen = HashSet::from([word.to_vec()]);
    let mut spheres = vec![vec![word.to_vec()]];
    for distance in 0..furthest {
        let mut next = Vec::new();
        for word in &spheres[distance] {
            let mut edit = |op, at: usize, new: &[u32], removed: usize| {
                if allows(ops, op) && at + removed <= word.len() {
                    let edited = [&word[..at], new, &word[at + removed..]].concat();
                    next.extend(seen.insert(edited.clone()).then_some(edited));
                }
            };
            for at in 0..=word.len() {
                edit(Op::Delete, at, &[], 1);
                for letter in 0..sigma as u32 {
                    edit(Op::Insert, at, &[letter], 0);
                    edit(Op::Substitute, at, &[letter], 1);
                }
            }
        }
        spheres.push(next);
    }
    spheres
}

/// Carries out the edits one by one, checks that the CIGAR string and the letters tell the same
/// story, and returns the result.
pub fn replay_mixed(input: &[u32], nearest: &Nearest<'_, u32>, ops: Ops) -> Vec<u32> {
    let (mut output, mut steps, mut at) = (Vec::new(), String::new(), 0);
    for edit in nearest.edits() {
        assert!(allows(ops, edit.op), "{edit:?} is not allowed by {ops:?}");
        output.extend(&input[at..edit.at]);
        steps += &"=".repeat(edit.at - at);
        at = edit.at + usize::from(edit.op != Op::Insert);
        output.extend((edit.op != Op::Delete).then_some(edit.letter));
        steps.push(match edit.op {
            Op::Insert => 'I',
            Op::Delete if input[edit.at] == *edit.letter => 'D',
            Op::Substitute if input[edit.at] != *edit.letter => 'X',
            _ => panic!("{edit:?} does not fit the input"),
        });
    }
    output.extend(&input[at..]);
    steps += &"=".repeat(input.len() - at);
    let runs = steps.as_bytes().chunk_by(|a, b| a == b);
    let cigar: String = runs.map(|run| format!("{}{}", run.len(), char::from(run[0]))).collect();
    assert_eq!(nearest.cigar(), cigar);
    assert!(nearest.letters().eq(&output));
    output
}
