//! The part of a ranking that prints nothing, and so can be done on any thread.

use std::ops::Range;

use anyhow::{Context, Result};

use super::costs::Cost;
use super::description::{Description, Question};
use super::rank::{RankedEntry, Ranker};
use super::shortlist::CandidatePool;
use super::trees::Splits;
use crate::input::{self, Input, ReadOptions};

/// So many results fit any screen, and nearly always include the one that was meant.
pub const DEFAULT_RESULTS: usize = 10;

/// Compares descriptions with the entries of some dictionaries. Each thread needs a clone of its own.
#[derive(Clone)]
pub struct Comparer<'a> {
    /// The candidates of each dictionary.
    pub pools: Vec<CandidatePool<'a>>,
    ranker: Ranker<'a>,
}

/// The answer to some questions that are ways to say one thing.
pub struct RankedAnswer {
    pub results: Vec<RankedEntry>,
    /// The readings that were ranked, which the results refer to.
    pub readings: Vec<Description>,
    /// For each question, which of the readings are its own.
    ranges: Vec<Range<usize>>,
}

impl RankedAnswer {
    /// For each question, the reading that has the nearest result, or else the likeliest.
    pub fn winning_readings(&self) -> impl Iterator<Item = &Description> {
        self.ranges.iter().map(|range| {
            let mut of_results = self.results.iter().map(|result| result.description);
            let winner = of_results.find(|index| range.contains(index));
            &self.readings[winner.unwrap_or(range.start)]
        })
    }
}

/// Lends `work` a comparer of the built-in dictionary.
pub fn with_built_in<T>(work: impl FnOnce(Comparer<'_>) -> Result<T>) -> Result<T> {
    let use_index = true;
    let (dictionary, _problems) = input::open(&Input::BuiltIn, &ReadOptions::default(), use_index)?;
    let dictionary = dictionary.load()?;
    let built_in = input::built_in_index(None);
    let splits = Splits::new(&built_in);
    let pool =
        CandidatePool::new(&dictionary, &splits, &[]).context("the dictionary has no table of parts")?;
    work(Comparer::new(vec![pool], &splits))
}

impl<'a> Comparer<'a> {
    pub fn new(pools: Vec<CandidatePool<'a>>, splits: &'a Splits<'a>) -> Self {
        Comparer { pools, ranker: Ranker::new(splits) }
    }

    /// The entries nearest to any of the descriptions, up to a number and a distance.
    pub fn nearest(&mut self, descriptions: &[Description], most: usize, farthest: Cost) -> Vec<RankedEntry> {
        self.ranker.nearest(descriptions, &mut self.pools, most, farthest)
    }

    /// Makes one list of at most `most` results for all the questions.
    pub fn answer(&mut self, questions: Vec<Question>, most: usize) -> RankedAnswer {
        let mut readings = Vec::new();
        let mut ranges = Vec::new();
        for question in questions {
            let start = readings.len();
            readings.extend(self.ranker.choose_readings(question, &self.pools));
            ranges.push(start..readings.len());
        }
        let results = self.nearest(&readings, most, Cost::MAX);
        RankedAnswer { results, readings, ranges }
    }

    /// The reading of a question that fits some entry best.
    pub fn winning_reading(&mut self, question: Question) -> Description {
        let mut readings = self.ranker.choose_readings(question, &self.pools);
        if readings.len() == 1 {
            return readings.swap_remove(0);
        }
        let results = self.nearest(&readings, DEFAULT_RESULTS, Cost::MAX);
        readings.swap_remove(results.first().map_or(0, |first| first.description))
    }
}
