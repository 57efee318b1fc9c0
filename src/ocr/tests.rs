use proptest::prelude::*;

use super::network::{DIMENSIONS, Vector, normalised};
use super::table::{MIDDLE_LEVEL, ROW_LENGTH, ROWS_IN_BLOCK, SAME, Table};
use super::{Image, Prior, Recognizer};
use crate::testing::seeded;

#[test]
fn the_table_has_a_row_for_each_built_in_character() {
    let table = Table::built_in();
    let rows = table.scores(&[0.0; DIMENSIONS]).len();
    let characters = include_str!("../../dicts/ids.txt").lines().filter_map(|line| line.chars().next());
    assert!((0..rows).map(|row| table.character(row)).eq(characters));
}

fn any_vector() -> impl Strategy<Value = Vector> {
    prop::array::uniform(-1.0_f32..1.0).prop_map(normalised)
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_score_is_the_cosine_of_the_row_and_the_vector(vector in any_vector(), row in any_vector(), place in 0..ROWS_IN_BLOCK) {
        let levels = row.map(|value| (value * ROW_LENGTH + MIDDLE_LEVEL + 0.5).clamp(0.0, 15.0) as u8);
        let mut bytes = [1, 0x4E00, ROWS_IN_BLOCK as u32].map(u32::to_le_bytes).concat();
        for pair in levels.chunks(2) {
            bytes.extend((0..ROWS_IN_BLOCK).map(|other| if other == place { pair[1] << 4 | pair[0] } else { 0x77 }));
        }

        // The row itself gives the largest product that there can be.
        for vector in [vector, row] {
            let products = levels.iter().zip(vector).map(|(&level, value)| (f32::from(level) - MIDDLE_LEVEL) * value);
            let expected = products.sum::<f32>() / ROW_LENGTH;
            let score = f32::from(Table::new(&bytes).scores(&vector)[place]) / SAME;
            prop_assert!((score - expected).abs() < 0.01, "{score} is not {expected}");
        }
    }

    #[test]
    fn any_pixels_give_an_error_or_results_in_order(
        (width, pixels) in (1..24_usize, 1..24_usize).prop_flat_map(|(width, height)| {
            (Just(width), prop::collection::vec(prop_oneof![Just(0), Just(255), any::<u8>()], 4 * width * height))
        }),
    ) {
        let image = Image::from_raw(width as u32, (pixels.len() / 4 / width) as u32, pixels).unwrap();
        match Recognizer::new(None).recognize(&image, Prior::Common, 5) {
            Ok(found) => {
                prop_assert_eq!(found.matches.len(), 5);
                prop_assert!(found.matches.is_sorted_by_key(|each| each.distance()));
            }
            Err(error) => prop_assert!(["blank", "crop"].iter().any(|word| error.to_string().contains(word))),
        }
    }
}
