//! Times library calls that no command makes, for the benchmark: `timing online|collect|units FILE`.

use std::error::Error;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use monideal::{Ideal, OnlineDecomposition, Options, Rows, Search};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, what, path] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: timing online|collect|units FILE".into());
    };
    let generators = monideal_io::Reader::default().ideal(&std::fs::read(path)?)?.value;
    match what.as_str() {
        // The number of components, after adding the generators in their order.
        "online" => {
            let mut online = OnlineDecomposition::new(generators.variables());
            generators.iter().try_for_each(|generator| online.add(&generator.to_vec()).map(drop))?;
            println!("{}", online.len());
        }
        // The seconds that it takes to collect the components.
        "collect" => {
            let ideal = Ideal::new(generators);
            for _ in 0..9 {
                let start = Instant::now();
                let _components = ideal.irreducible_decomposition()?;
                println!("{}", start.elapsed().as_secs_f64());
            }
        }
        // A line for each task of a run on one thread in which every task that runs long has its rest split again:
        // the number of the task that it came from, and its seconds.
        "units" => {
            let (search, options) = (Search::components(&Ideal::new(generators)), Options::default().threads(1));
            let mut waiting = Vec::from_iter(
                search.split(&search.units(&options)?[0], 2048, &options)?.into_iter().map(|unit| (-1, unit)),
            );
            for task in 0.. {
                let Some((parent, unit)) = waiting.pop() else { break };
                let start = Instant::now();
                for rest in search.run_units(&[unit], Some(Duration::from_millis(2)), &options, || {
                    |_: &Rows| ControlFlow::Continue(())
                })? {
                    waiting.extend(search.split(&rest, 4, &options)?.into_iter().map(|unit| (task, unit)));
                }
                println!("{parent} {}", start.elapsed().as_secs_f64());
            }
        }
        _ => return Err("the first argument is online, collect or units".into()),
    }
    Ok(())
}
