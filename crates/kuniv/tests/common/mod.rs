//! What the integration tests share. It knows only the definitions.

#![allow(dead_code, reason = "each test program uses a part")]

pub mod models;
pub mod words;

use kuniv::{Algorithm, Nearest, Op, Ops, Word};

pub const ALL_OPS: [Ops; 5] = [Ops::Edit, Ops::Insert, Ops::Delete, Ops::Substitute, Ops::Indel];
pub const ALGORITHMS: [Algorithm; 2] = [Algorithm::Auto, Algorithm::Paper];

pub fn word(codes: &[u32], sigma: usize) -> Word<u32> {
    Word::new(codes.iter().copied()).with_alphabet(0..sigma as u32)
}

/// Every word of exactly `len` letters, in lexicographic order.
pub fn words_of(len: usize, letters: usize) -> impl Iterator<Item = Vec<u32>> {
    (0..letters.pow(len as u32)).map(move |number| {
        (0..len as u32).rev().map(|place| (number / letters.pow(place) % letters) as u32).collect()
    })
}

/// Every word of at most `longest` letters, in shortlex order.
pub fn words_up_to(longest: usize, letters: usize) -> impl Iterator<Item = Vec<u32>> {
    (0..=longest).flat_map(move |len| words_of(len, letters))
}

pub fn is_subsequence(short: &[u32], long: &[u32]) -> bool {
    let mut rest = long.iter();
    short.iter().all(|letter| rest.any(|other| other == letter))
}

pub fn index_by_listing(codes: &[u32], sigma: usize) -> usize {
    (1..).take_while(|&k| words_of(k, sigma).all(|short| is_subsequence(&short, codes))).count()
}

/// Carries out the edits one by one, checks that the CIGAR string and the letters tell the same
/// story, and returns the result.
pub fn replay(input: &[u32], nearest: &Nearest<'_, u32>, ops: Ops) -> Vec<u32> {
    let (mut output, mut steps, mut at) = (Vec::new(), String::new(), 0);
    for edit in nearest.edits() {
        output.extend(&input[at..edit.at]);
        steps += &"=".repeat(edit.at - at);
        at = edit.at + usize::from(edit.op != Op::Insert);
        output.extend((edit.op != Op::Delete).then_some(edit.letter));
        steps.push(match (edit.op, ops) {
            (Op::Insert, Ops::Insert | Ops::Edit | Ops::Indel) => 'I',
            (Op::Delete, Ops::Delete | Ops::Edit | Ops::Indel)
                if input[edit.at] == *edit.letter =>
            {
                'D'
            }
            (Op::Substitute, Ops::Substitute) if input[edit.at] != *edit.letter => 'X',
            _ => panic!("{edit:?} is not allowed by {ops:?}"),
        });
    }
    output.extend(&input[at..]);
    steps += &"=".repeat(input.len() - at);
    let runs = steps.as_bytes().chunk_by(|a, b| a == b);
    let cigar: String = runs.map(|run| format!("{}{}", run.len(), char::from(run[0]))).collect();
    assert_eq!(nearest.cigar(), cigar);
    assert_eq!(nearest.distance(), nearest.edits().count());
    assert!(nearest.letters().eq(&output));
    output
}
