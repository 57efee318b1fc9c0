//! Makes the table, as src/ocr/table.rs reads it. A character's row is the mean of the vectors of its unworn samples.

use anyhow::Result;

use super::samples::{SAMPLE_BYTES, Sample};
use super::wear::Wear;
use crate::ocr::network::{DIMENSIONS, Network, Vector, normalised};
use crate::ocr::table::{Block, MIDDLE_LEVEL, ROW_LENGTH, ROWS_IN_BLOCK};
use crate::support::ordered::{self, Flow};

/// What a sample counts for if it is a font's own glyph, a built one, or a rough one.
const WEIGHT_BY_FLAWS: [f32; 3] = [1.0, 0.4, 0.2];

type Levels = [u8; DIMENSIONS];

pub fn table(samples: &[u8], network: &Network<'_>) -> Result<Vec<u8>> {
    let samples: Vec<Sample<'_>> = samples.as_chunks::<SAMPLE_BYTES>().0.iter().map(Sample::read).collect();
    let by_character: Vec<&[Sample<'_>]> = samples.chunk_by(|a, b| a.character == b.character).collect();
    let codes: Vec<u32> = by_character.iter().map(|samples| samples[0].character).collect();

    let runs: Vec<&[u32]> = codes.chunk_by(|a, b| a + 1 == *b).collect();
    let mut table = Vec::from((runs.len() as u32).to_le_bytes());
    for run in runs {
        table.extend([run[0], run.len() as u32].map(u32::to_le_bytes).as_flattened());
    }

    let jobs: Vec<_> = by_character.chunks(ROWS_IN_BLOCK).collect();
    let work = |job: usize| block(jobs[job].iter().map(|samples| levels(mean_vector(samples, network))));
    ordered::run(
        jobs.len(),
        ordered::threads_for(jobs.len()),
        || work,
        |_, block| {
            table.extend(block.as_flattened());
            Ok(Flow::Continue)
        },
    )?;
    Ok(table)
}

fn mean_vector(samples: &[Sample<'_>], network: &Network<'_>) -> Vector {
    let mut sums = [0.0; DIMENSIONS];
    for sample in samples.iter().filter(|sample| sample.wear == Wear::None as u8) {
        for (sum, value) in sums.iter_mut().zip(network.vector_of(sample.features)) {
            *sum += WEIGHT_BY_FLAWS[usize::from(sample.flaws)] * value;
        }
    }
    normalised(sums)
}

/// Rounding changes a row's length, which the table has no room to store. So several scales are tried, for the one
/// that comes out nearest to the length that every row is taken to have.
fn levels(vector: Vector) -> Levels {
    let at_scale =
        |scale: f32| vector.map(|value| (value * scale + MIDDLE_LEVEL + 0.5).clamp(0.0, 15.0) as u8);
    let misfit = |levels: &Levels| {
        let squares =
            levels.map(|level| (f32::from(level) - MIDDLE_LEVEL) * (f32::from(level) - MIDDLE_LEVEL));
        (squares.iter().sum::<f32>().sqrt() - ROW_LENGTH).abs()
    };
    let tries = (950..1100).map(|thousandths| at_scale(ROW_LENGTH * thousandths as f32 / 1000.0));
    tries.min_by(|a, b| misfit(a).total_cmp(&misfit(b))).expect("there are some scales")
}

fn block(rows: impl Iterator<Item = Levels>) -> Block {
    let mut block = [[0; ROWS_IN_BLOCK]; DIMENSIONS / 2];
    for (row, levels) in rows.enumerate() {
        for (pairs, &[low, high]) in block.iter_mut().zip(levels.as_chunks().0) {
            pairs[row] = high << 4 | low;
        }
    }
    block
}
