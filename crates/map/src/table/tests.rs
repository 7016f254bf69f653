use std::sync::Arc;

use rayon::prelude::*;

use super::chart::{Histogram, ValueCounts};
use super::*;
use graphmaps_graph::GraphBuilder;

/// A node for each of the `texts`, which it has as the attribute `name`.
fn column<T: ToString>(name: &str, texts: impl IntoIterator<Item = T>) -> Column {
    let mut graph = GraphBuilder::new(false);
    for (number, text) in texts.into_iter().enumerate() {
        let node = graph.node(&number.to_string());
        graph.set_node_attribute(node, name, &text.to_string());
    }
    Column::of_graph(&Field::Attribute(name.into()), RowKind::Nodes, &Arc::new(graph.finish())).unwrap()
}

fn sorted(texts: &str, is_descending: bool) -> String {
    let column = column("value", texts.split(','));
    let mut rows: Vec<u32> = column.rows().collect();
    column.sort(&mut rows, is_descending);
    rows.iter().map(|&row| column.text(row)).collect::<Vec<_>>().join(",")
}

#[test]
fn rows_sort_by_their_type_and_missing_values_come_last() {
    assert_eq!(sorted("10,,-2.5,9,NA,1e3,-0,0", true), "1e3,10,9,-0,0,-2.5,,NA");
    assert_eq!(sorted("10,,-2.5,9", false), "-2.5,9,10,");
    assert_eq!(sorted("v10,,Beta,v9,alpha", false), "alpha,Beta,v9,v10,");
    assert_eq!(sorted("1 Jun 1995,2 Jan 1996,30 May 1995", true), "2 Jan 1996,1 Jun 1995,30 May 1995");
}

#[test]
fn a_few_wrong_numbers_do_not_stretch_a_scale() {
    for count in [30, 3000] {
        let heights = (0..count).map(|number| f64::from(160 + number % 30));
        for wrong in [[1800.0, 1750.0, 18.0], [0.0, 0.0, 71.0], [-1.0, 9999.0, 9999.0]] {
            let scale = Scale::over(heights.clone().chain(wrong).collect(), true).unwrap();
            assert_eq!((scale.range, scale.log_offset), ([160.0, 189.0], None), "{wrong:?}");
        }
    }
}

#[test]
fn a_long_tail_is_no_outlier_and_gets_a_logarithmic_scale() {
    let scale = Scale::over((1..5000).map(|rank| f64::from(3000 / rank)).collect(), true).unwrap();
    assert_eq!((scale.range, scale.log_offset), ([0.0, 3000.0], Some(1.0)));
    assert!((0.4..0.6).contains(&scale.share(50.0)));
}

#[test]
fn every_number_is_in_the_bin_whose_range_holds_it() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..300 {
        let size = 10f64.powi(if round % 10 == 0 { random.i32(-300..307) } else { random.i32(-3..9) });
        let power = random.i32(1..9);
        let shift = [0.0, 0.5, -1e6][round % 3];
        let mut number = || (random.f64().powi(power) - shift) * size;
        let numbers: Vec<f64> =
            (0..1 + round).map(|_| if round % 2 == 0 { number().round() } else { number() }).collect();
        let column = column("value", numbers.iter().filter(|number| number.is_finite()));
        let Some(histogram) = Histogram::of(&column) else { continue };
        assert!(histogram.len() <= 30);
        for (bin, &count) in histogram.counts.iter().enumerate() {
            let range = histogram.range(bin..bin + 1);
            let inside = column.numbers().flatten().filter(|number| range.contains(number)).count();
            assert_eq!(inside, count as usize, "{histogram:?}");
        }
    }
}

#[test]
fn bins_have_round_bounds_and_say_them() {
    let heights = Histogram::of(&column("height", 146..191)).unwrap();
    assert_eq!([0..2, 3..5, 20..23].map(|bins| heights.text(bins)), ["under 150", "152 to 155", "186 or more"]);
    assert_eq!(heights.covering(&heights.range(3..5)), 3..5);
    let days = Histogram::of(&column("date", (1968..2025).map(|year| format!("{year}-06-01")))).unwrap();
    assert_eq!([0..1, 1..3].map(|bins| days.text(bins)), ["before 1970", "1970 to 1973"]);
}

#[test]
fn values_are_counted_the_commonest_first() {
    let column = column("kind", ["a", "b", "", "b", " "]);
    let counts = ValueCounts::of(&column, 0..5);
    assert_eq!((counts.commonest, counts.distinct), (vec![(Some(1), 2), (Some(0), 1), (None, 2)], 3));
}

#[test]
fn text_that_a_spreadsheet_would_run_gets_an_apostrophe_and_numbers_get_none() {
    let columns = vec![column("=name", ["=1+1", "@home", "-a", "a\tb"]), column("change", ["+5", "-2", "", "1"])];
    let text = Table { columns, rows: vec![0, 1, 2, 3] }.to_text();
    assert_eq!(text, "'=name\tchange\n'=1+1\t+5\n'@home\t-2\n'-a\t\n\"a\tb\"\t1\n");
}
