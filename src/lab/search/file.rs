//! Findings as JSON: one format for checkpoints, shards and results.
//!
//! Integers that may pass 64 bits are strings. The scores of the best finds are not stored but
//! counted again on reading.

use rug::Integer;
use serde::{Deserialize, Serialize};

use super::tally::{Counts, Find, Place, Score};
use super::{Findings, Objective, Search, Strategy};
use crate::error::Error;
use crate::lab::polynomial;
use crate::{Budget, Field, Term};

const KIND: &str = "lac search";
const VERSION: u64 = 1;

/// Why stored findings cannot be read, resumed or merged.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Unusable {
    /// The text is something else, or is damaged.
    #[error("it does not hold the findings of a search: {0}")]
    Damaged(String),
    /// A later version wrote it.
    #[error("it has format {0}, and this version of lac reads up to format {VERSION}")]
    Newer(u64),
    /// The findings are those of another search.
    #[error("the searches differ in `{setting}`: {first} and {second}")]
    Mismatch {
        /// The first setting that differs.
        setting: String,
        /// Its value in one search.
        first: String,
        /// Its value in the other.
        second: String,
    },
    /// There is nothing to merge.
    #[error("there are no shards")]
    NoShards,
    /// A shard is not among those given.
    #[error("shard {shard} of {of} is missing")]
    Missing {
        /// Its number.
        shard: u32,
        /// The number of shards.
        of: u32,
    },
    /// A shard is given twice.
    #[error("shard {shard} of {of} is given twice")]
    Repeated {
        /// Its number.
        shard: u32,
        /// The number of shards.
        of: u32,
    },
    /// A shard has not reached its end.
    #[error("shard {shard} of {of} is unfinished; run it again to resume it")]
    Unfinished {
        /// Its number.
        shard: u32,
        /// The number of shards.
        of: u32,
    },
    /// The budget ran out while the findings were read.
    #[error(transparent)]
    Stopped(Error),
}

impl From<Error> for Unusable {
    fn from(error: Error) -> Self {
        match error {
            Error::Interrupted | Error::Timeout(_) | Error::Memory { .. } => Self::Stopped(error),
            _ => Self::Damaged(error.to_string()),
        }
    }
}

impl From<serde_json::Error> for Unusable {
    fn from(error: serde_json::Error) -> Self {
        Self::Damaged(error.to_string())
    }
}

#[derive(Serialize, Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(flatten)]
    header: Header,
    search: Settings,
    /// Blocks done, and in the shard.
    blocks: (u64, u64),
    tested: u64,
    violations: u64,
    margin: Option<i32>,
    /// A numerator and a denominator.
    ratio: Option<(i32, i32)>,
    best: Vec<StoredFind>,
}

#[derive(Serialize, Deserialize)]
struct Settings {
    strategy: Strategy,
    objective: Objective,
    r: u32,
    degree: String,
    coefficients: (i64, i64),
    terms: Option<usize>,
    characteristic: String,
    trials: Option<u64>,
    seed: u64,
    keep: usize,
    shard: (u32, u32),
}

#[derive(Serialize, Deserialize)]
struct StoredFind {
    place: Place,
    /// Exponents with their coefficients.
    terms: Vec<(String, String)>,
}

fn integer(text: &str) -> Result<Integer, Unusable> {
    text.parse().map_err(|_| Unusable::Damaged("an integer is malformed".into()))
}

impl Settings {
    fn new(search: &Search) -> Self {
        let &Search { strategy, objective, r, terms, trials, seed, keep, shard, .. } = search;
        Self {
            strategy,
            objective,
            r,
            degree: search.degree.to_string(),
            coefficients: search.coefficients.clone().into_inner(),
            terms,
            characteristic: search.field.characteristic().to_string(),
            trials,
            seed,
            keep,
            shard,
        }
    }

    fn search(&self, budget: &Budget) -> Result<Search, Unusable> {
        let &Self { strategy, objective, r, terms, trials, seed, keep, shard, .. } = self;
        let p = integer(&self.characteristic)?;
        let field = if p.is_zero() { Field::rationals() } else { Field::prime(p, budget)? };
        let (degree, (low, high)) = (integer(&self.degree)?, self.coefficients);
        let coefficients = low..=high;
        Ok(Search {
            r,
            degree,
            coefficients,
            terms,
            field,
            strategy,
            objective,
            trials,
            seed,
            keep,
            shard,
        })
    }
}

impl StoredFind {
    fn new(find: &Find) -> Self {
        let term = |Term { coefficient, mut powers }| {
            (powers.pop().map(|(_, e)| e).unwrap_or_default().to_string(), coefficient.to_string())
        };
        let terms = find.h.rational_terms().into_iter().flatten().map(term).collect();
        Self { place: find.place, terms }
    }

    fn find(&self, search: &Search, budget: &Budget) -> Result<Find, Unusable> {
        let terms = self.terms.iter().map(|(e, c)| Ok((integer(e)?, integer(c)?)));
        let h = polynomial(terms.collect::<Result<Vec<_>, Unusable>>()?, budget)?;
        let score = Counts::of(&h, search, budget)?.score(search.objective);
        Ok(Find { score, place: self.place, h })
    }
}

impl Findings {
    /// One line of JSON, with the version of its format.
    pub fn to_json(&self) -> String {
        let ratio = self.ratio().map(|ratio| ratio.into_numer_denom());
        let stored = Stored {
            header: Header { format: KIND.into(), version: VERSION },
            search: Settings::new(&self.search),
            blocks: (self.blocks, self.extent.blocks(self.search.shard)),
            tested: self.tested(),
            violations: self.violations(),
            margin: self.margin().map(|margin| margin as i32),
            ratio: ratio.map(|(top, bottom)| (top.to_i32_wrapping(), bottom.to_i32_wrapping())),
            best: self.tally.best.iter().map(StoredFind::new).collect(),
        };
        // Only a map with keys that are not strings can fail.
        serde_json::to_string(&stored).unwrap_or_default() + "\n"
    }

    /// The findings that [`to_json`](Self::to_json) wrote, in this version or an earlier one.
    pub fn from_json(text: &str, budget: &Budget) -> Result<Self, Unusable> {
        let header: Header = serde_json::from_str(text)?;
        if header.format != KIND || header.version == 0 {
            return Err(Unusable::Damaged("its format is another".into()));
        }
        if header.version > VERSION {
            return Err(Unusable::Newer(header.version));
        }
        let stored: Stored = serde_json::from_str(text)?;
        let mut findings = Self::new(stored.search.search(budget)?, budget)?;
        for find in &stored.best {
            findings.tally.insert(find.find(&findings.search, budget)?);
        }
        let tally = &mut findings.tally;
        (tally.tested, tally.violations) = (stored.tested, stored.violations);
        tally.margin = stored.margin.map_or(Score::WORST, |margin| Score(margin.into(), 1));
        tally.ratio = stored.ratio.map_or(Score::WORST, |(a, b)| Score(b.into(), a.into()));
        findings.blocks = stored.blocks.0;
        if !findings.agrees_with(&stored) {
            return Err(Unusable::Damaged("its counts contradict each other".into()));
        }
        Ok(findings)
    }

    fn agrees_with(&self, stored: &Stored) -> bool {
        let (done, all) = stored.blocks;
        let any = stored.tested > 0;
        let best = self.tally.best.first().map(|find| find.score);
        let same = |a: Score| best.is_none_or(|b| a.0 * b.1 == b.0 * a.1);
        all == self.extent.blocks(self.search.shard)
            && done <= all
            && (self.search.strategy == Strategy::Structured || stored.tested == self.progress().0)
            && stored.violations <= stored.tested
            && (stored.violations > 0) == stored.margin.is_some_and(|margin| margin <= 0)
            && [stored.margin.is_some(), stored.ratio.is_some(), best.is_some()] == [any; 3]
            && stored.ratio.is_none_or(|(top, bottom)| top > 0 && bottom > 0)
            && match self.search.objective {
                Objective::Margin => same(self.tally.margin),
                Objective::Ratio => same(self.tally.ratio),
                Objective::Terms => true,
            }
    }

    /// Fails, naming a setting that differs, unless these are findings of the checked `search`.
    pub(crate) fn is_of(&self, search: &Search) -> Result<(), Unusable> {
        let ours = serde_json::to_value(Settings::new(&self.search))?;
        let theirs = serde_json::to_value(Settings::new(search))?;
        // Other settings take their defaults from these, so these are named first.
        let names = ours.as_object().into_iter().flatten().map(|(name, _)| name.as_str());
        match ["strategy", "degree"].into_iter().chain(names).find(|&s| ours[s] != theirs[s]) {
            Some(setting) => Err(Unusable::Mismatch {
                setting: setting.to_owned(),
                first: ours[setting].to_string().replace('"', ""),
                second: theirs[setting].to_string().replace('"', ""),
            }),
            None => Ok(()),
        }
    }
}
