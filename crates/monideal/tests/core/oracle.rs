//! Slow and plain definitions that share no code with the library. A component has 0 for ∞.

pub type Row = Vec<u64>;

pub fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

pub fn contains(generators: &[Row], monomial: &[u64]) -> bool {
    generators.iter().any(|generator| divides(generator, monomial))
}

pub fn sorted(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort();
    rows
}

pub fn distinct(rows: Vec<Row>) -> Vec<Row> {
    let mut rows = sorted(rows);
    rows.dedup();
    rows
}

pub fn minimal(rows: &[Row]) -> Vec<Row> {
    distinct(
        rows.iter().filter(|row| !rows.iter().any(|other| other != *row && divides(other, row))).cloned().collect(),
    )
}

pub fn lcm(n: usize, rows: &[Row]) -> Row {
    (0..n).map(|k| rows.iter().map(|row| row[k]).max().unwrap_or(0)).collect()
}

/// Every monomial that divides `top`.
pub fn divisors(top: &[u64]) -> Vec<Row> {
    top.iter().fold(vec![Vec::new()], |rows, &top| {
        rows.iter().flat_map(|row| (0..=top).map(move |exponent| [&row[..], &[exponent]].concat())).collect()
    })
}

/// Tries every point of the box: β − 1 must be outside the ideal, and one step up in any variable inside.
pub fn components_by_box(n: usize, generators: &[Row]) -> Vec<Row> {
    let top = lcm(n, generators);
    let is_maximal = |point: &Row| {
        let up = |k: usize| (0..n).map(|j| point[j] + u64::from(j == k)).collect::<Row>();
        !contains(generators, point) && (0..n).all(|k| point[k] == top[k] || contains(generators, &up(k)))
    };
    let component = |point: Row| (0..n).map(|k| if point[k] == top[k] { 0 } else { point[k] + 1 }).collect();
    sorted(divisors(&top).into_iter().filter(is_maximal).map(component).collect())
}

/// For boxes too large to try: distributes each generator over the list and compares all pairs.
pub fn components(n: usize, generators: &[Row]) -> Vec<Row> {
    let mut list = vec![vec![u64::MAX; n]];
    for generator in generators {
        let (cut, kept): (Vec<Row>, Vec<Row>) =
            list.into_iter().partition(|b| generator.iter().zip(b).all(|(a, b)| a < b));
        let lowered = |b: &Row, k: usize| (0..n).map(|j| if j == k { generator[k] } else { b[j] }).collect();
        let new =
            distinct(cut.iter().flat_map(|b| (0..n).filter(|&k| generator[k] > 0).map(|k| lowered(b, k))).collect());
        let is_maximal = |b: &&Row| !new.iter().chain(&kept).any(|other| other != *b && divides(b, other));
        let new: Vec<Row> = new.iter().filter(is_maximal).cloned().collect();
        list = [kept, new].concat();
    }
    sorted(list.into_iter().map(|b| b.into_iter().map(|b| if b == u64::MAX { 0 } else { b }).collect()).collect())
}
