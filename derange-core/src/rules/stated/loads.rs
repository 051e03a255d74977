//! The bounds that a caller sets on what each target receives.

use crate::error::Result;
use crate::memory;
use alloc::vec::Vec;

/// The fewest and the most elements that one target may receive. `least <= most`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) least: u32,
    pub(crate) most: u32,
}

/// What decides first among the solutions within the bounds. The other breaks its ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum First {
    Evenness,
    Costs,
}

#[derive(Clone, Debug)]
pub(crate) struct Loads {
    /// One for each target.
    pub(crate) bounds: Vec<Bounds>,
    pub(crate) first: First,
}

impl Loads {
    pub(super) fn new(
        targets: Option<usize>,
        least: Option<&[u32]>,
        most: Option<&[u32]>,
        first: First,
    ) -> Result<Self> {
        let Some(targets) = targets else {
            let cause =
                "only two-sided rules have targets with capacities or bounds on their loads";
            return Err(error!(InvalidArgument, cause));
        };
        for given in least.into_iter().chain(most).map(<[u32]>::len) {
            let cause = match first {
                First::Evenness => "there are {} capacities for {} targets",
                First::Costs => "there are {} bounds on loads for {} targets",
            };
            ensure!(given == targets, InvalidArgument, cause, given, targets);
        }
        let bounds = memory::collect((0..targets).map(|target| Bounds {
            least: least.map_or(0, |least| least[target]),
            most: most.map_or(u32::MAX, |most| most[target]),
        }))?;
        for (target, &Bounds { least, most }) in bounds.iter().enumerate() {
            let cause = "target {} must receive at least {}, but at most {}";
            ensure!(least <= most, InvalidArgument, cause, target, least, most);
        }
        Ok(Self { bounds, first })
    }

    pub(super) fn try_clone(&self) -> Result<Self> {
        Ok(Self { bounds: memory::copied(&self.bounds)?, first: self.first })
    }
}
