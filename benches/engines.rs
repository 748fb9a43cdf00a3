//! Short runs and single steps, for comparing two versions of the code: `cargo bench --bench engines`.

use std::time::{Duration, Instant};

use cunningham::{BigUint, Implementation, Model, Options, Setup, Target};

/// Each case is repeated for about this long.
const EFFORT: Duration = Duration::from_secs(2);

/// Prints the microseconds that `work` takes for each of the steps that it returns. It gives the
/// least time and the median, since other programs can only make a trial slower.
fn measure(name: &str, work: impl Fn() -> u64) {
    let (begun, mut times) = (Instant::now(), Vec::new());
    while times.len() < 5 || begun.elapsed() < EFFORT {
        let start = Instant::now();
        let steps = work();
        times.push(start.elapsed().as_secs_f64() * 1e6 / steps as f64);
    }
    times.sort_by(f64::total_cmp);
    println!("| {name} | {:.2} | {:.2} |", times[0], times[times.len() / 2]);
}

fn main() {
    println!("| Case | Least µs a step | Median |\n|---|---|---|");
    let one_core = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for (model, n) in [(Model::Game, 9), (Model::Mdp, 5), (Model::Lp, 5)] {
        for engine in [Implementation::Fast, Implementation::Reference] {
            let mut options = Options::default();
            options.engine = engine;
            let setup = Setup::new(n, model, &options).unwrap();
            let run = || one_core.install(|| cunningham::verify(&setup).unwrap().steps());
            measure(&format!("verify, {model}, n = {n}, {engine:?}"), run);
        }
    }
    for (model, n) in [(Model::Game, 64), (Model::Game, 200), (Model::Mdp, 30), (Model::Lp, 20)] {
        let setup = Setup::new(n, model, &Options::default()).unwrap();
        let middle = Target::Step((BigUint::from(2 * n) << n) / 3u8);
        let explain = || cunningham::explain(&setup, middle.clone()).map(|_| 1).unwrap();
        measure(&format!("step, {model}, n = {n}"), explain);
    }
}
