//! Long matrices, which are read on several threads as far as their rows are plain.

use fastrand::Rng;
use monideal::{Ideal, Monomials, Options};
use monideal_io::Reader;

fn spelt(rows: &[Vec<i64>], separator: &str, line_end: &str) -> Vec<String> {
    rows.iter().map(|row| row.iter().map(i64::to_string).collect::<Vec<_>>().join(separator) + line_end).collect()
}

fn read(text: &str, threads: usize) -> Result<Monomials, String> {
    let reader = Reader::default().initial_ideal().options(&Options::default().threads(threads));
    reader.ideal(text.as_bytes()).map(|input| input.value).map_err(|error| error.to_string())
}

#[test]
fn one_odd_row_anywhere_changes_nothing_else() {
    for seed in 0..48 {
        let rng = &mut Rng::with_seed(seed);
        let (width, numbers) = (rng.usize(3..12), [0..2, 0..10, -50..50, 1..99_999_999][rng.usize(..4)].clone());
        let mut rows: Vec<Vec<i64>> =
            (0..250_000 / width).map(|_| (0..width).map(|_| rng.i64(numbers.clone())).collect()).collect();
        let (odd, (separator, line_end)) =
            (rng.usize(20..rows.len()), [(" ", "\n"), (" ", " \n"), (",", "\n"), (", ", "\n")][rng.usize(..4)]);
        rows[odd][0] = [7, 1 << 31, 1 << 40][rng.usize(..3)];
        let mut lines = spelt(&rows, separator, line_end);
        lines[odd].insert_str(0, ["", "00", "\n", "# a comment\n", "+"][rng.usize(..5)]);
        let header = if separator == " " && rng.bool() { format!("{} {width}\n", rows.len()) } else { String::new() };
        let expected = Monomials::from_rows(rows.iter().map(|row| row.iter().map(|&entry| entry.max(0) as u64)));
        assert!(read(&(header + &lines.concat()), rng.usize(1..=4)).unwrap() == expected, "seed {seed}");
    }
}

#[test]
fn a_fault_in_any_piece_is_found_on_its_line() {
    let lines = spelt(&vec![vec![1, 0, 2, 3]; 60_000], " ", "\n");
    for (line, wrong) in [(100, "1 2 3\n"), (35_000, "1 2 x 4\n"), (59_990, "1 2 3 4 5\n")] {
        let text = [&lines[..line - 1], &[wrong.into()], &lines[line..]].concat().concat();
        let error = read(&text, 3).unwrap_err();
        assert!(error.contains(&format!("line {line}")), "{error}");
    }
    let error = read(&format!("60000 4\n{}0 0 0 0\n", lines.concat()), 3).unwrap_err();
    assert!(error.contains("promised 60000 rows"), "{error}");
}

#[test]
fn dropping_multiples_keeps_the_ideal_and_the_errors() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let (width, top) = (rng.usize(3..7), [40, 5000, 99_999_999][rng.usize(..3)]);
        let mut rows: Vec<Vec<i64>> =
            (0..420_000 / width).map(|_| (0..width).map(|_| rng.i64(1..top)).collect()).collect();
        // One row that is not plain, and that no other divides.
        let odd = rng.usize(..rows.len());
        rows[odd][..2].copy_from_slice(&[1 << 40, 0]);
        let lines = spelt(&rows, " ", "\n").concat();
        let reader = Reader::default().dropping_multiples().options(&Options::default().threads(rng.usize(1..=4)));
        let read = |height: usize| reader.ideal(format!("{height} {width}\n{lines}").as_bytes());
        let (kept, all) = (read(rows.len()).unwrap().value, rows.iter().map(|row| row.iter().map(|&e| e as u64)));
        assert!(odd < 5000 || kept.len() < rows.len() - (odd - 5000) / 2, "seed {seed}");
        assert!(Ideal::new(kept) == Ideal::from_rows(all), "seed {seed}");
        assert!(read(rows.len() + 1).unwrap_err().to_string().contains(&format!("only {} follow", rows.len())));
        assert!(read(rows.len() - 1).unwrap_err().to_string().contains(&format!("promised {} rows", rows.len() - 1)));
    }
}
