//! Algorithms 1 to 3 of Phetmak and Fakcharoenphol (2023), each with its inverse: subsets,
//! partitions into equal blocks, and single cycles. Lists of items are in ascending order.

use crate::count::{binomial, falling};
use alloc::vec::Vec;
use num_bigint::BigUint;
use num_integer::Integer;

/// Goes through the items, and moves k of them to the result. `takes` is given an item and the
/// number of subsets that have it next.
fn choose(
    items: &mut Vec<u32>,
    k: usize,
    mut takes: impl FnMut(u32, &BigUint) -> bool,
) -> Vec<u32> {
    let (mut chosen, mut after) = (Vec::new(), items.len());
    let mut with_it = binomial(after - 1, k - 1);
    items.retain(|&item| {
        if chosen.len() == k {
            return true;
        }
        after -= 1;
        let (wanted_after, taken) = (k - chosen.len() - 1, takes(item, &with_it));
        with_it *= if taken { wanted_after } else { after - wanted_after };
        with_it /= after.max(1);
        chosen.extend(taken.then_some(item));
        !taken
    });
    chosen
}

/// Algorithm 1: removes and returns subset `rank` of size k, in lexicographic order.
pub(super) fn unrank_choose(items: &mut Vec<u32>, k: usize, mut rank: BigUint) -> Vec<u32> {
    choose(items, k, |_, with_it| {
        let taken = rank < *with_it;
        if !taken {
            rank -= with_it;
        }
        taken
    })
}

/// Removes `subset`, and returns its rank.
pub(super) fn rank_choose(items: &mut Vec<u32>, subset: &[u32]) -> BigUint {
    let mut rank = BigUint::ZERO;
    choose(items, subset.len(), |item, with_it| {
        let taken = subset.binary_search(&item).is_ok();
        if !taken {
            rank += with_it;
        }
        taken
    });
    rank
}

/// Equation 2.1: the number of partitions of k v items into v blocks of k.
pub(super) fn partitions(k: usize, v: usize) -> BigUint {
    falling(k * v, k * v - v) / falling(k, k).pow(v as u32)
}

/// Algorithm 2: partition `rank` into blocks of k, in order of their least items.
pub(super) fn unrank_partition(mut items: Vec<u32>, k: usize, mut rank: BigUint) -> Vec<Vec<u32>> {
    let mut blocks = Vec::new();
    while !items.is_empty() {
        let digit = take_digit(&mut rank, &binomial(items.len() - 1, k - 1));
        blocks.push(unrank_choose(&mut items, k, digit));
    }
    blocks
}

pub(super) fn rank_partition(mut items: Vec<u32>, blocks: &[Vec<u32>]) -> BigUint {
    let mut rank = Digits::new();
    for block in blocks {
        let radix = binomial(items.len() - 1, block.len() - 1);
        rank.push(rank_choose(&mut items, block), radix);
    }
    rank.value
}

/// Algorithm 3: writes to `images` cycle `rank` on the block, by Sattolo's swaps.
pub(super) fn unrank_cycle(block: &[u32], mut rank: BigUint, images: &mut [u32]) {
    let mut arranged = block.to_vec();
    for k in (1..block.len()).rev() {
        let j = take_digit(&mut rank, &k.into());
        arranged.swap(k, j.iter_u32_digits().next().unwrap_or(0) as usize);
    }
    block.iter().zip(arranged).for_each(|(&item, image)| images[item as usize] = image);
}

pub(super) fn rank_cycle(block: &[u32], images: &[u32]) -> BigUint {
    let (mut arranged, mut rank) = (block.to_vec(), Digits::new());
    for k in (1..block.len()).rev() {
        let j = arranged.iter().take_while(|&&item| item != images[block[k] as usize]).count();
        arranged.swap(k, j);
        rank.push(j.into(), k.into());
    }
    rank.value
}

/// Removes and returns the least significant digit.
pub(super) fn take_digit(number: &mut BigUint, radix: &BigUint) -> BigUint {
    let digit;
    (*number, digit) = number.div_rem(radix);
    digit
}

/// A mixed-radix number, built from its least significant digit.
pub(super) struct Digits {
    pub(super) value: BigUint,
    place: BigUint,
}

impl Digits {
    pub(super) fn new() -> Self {
        Self { value: BigUint::ZERO, place: BigUint::ONE }
    }

    pub(super) fn push(&mut self, digit: BigUint, radix: BigUint) {
        self.value += digit * &self.place;
        self.place *= radix;
    }
}
