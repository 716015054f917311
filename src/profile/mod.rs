//! `--profile`: where a program spends its time.

mod flame_graph;
mod table;

use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::runtime::backtrace::Location;
use crate::runtime::sampling::Sampler;
use crate::system;

const INTERVAL: Duration = Duration::from_millis(1);

/// A call stack, innermost first, and how many samples found it.
type Sample = (Vec<Location>, u64);

pub struct Profiler {
    sampler: Sampler,
    start: Instant,
    /// The file for the flame graph. It is opened first, so that a bad name costs no run and a sandbox cannot refuse it.
    picture: Option<(PathBuf, std::fs::File)>,
}

impl Profiler {
    pub fn start(picture: Option<PathBuf>) -> Result<Profiler, String> {
        let open = |path: PathBuf| match system::fs::create(&path) {
            Ok(file) => Ok((path, file)),
            Err(error) => Err(format!("cannot write {}: {error}", path.display())),
        };
        let picture = picture.map(open).transpose()?;
        let sampler = Sampler::start(INTERVAL).map_err(|error| format!("cannot start the profiler: {error}"))?;
        Ok(Profiler { sampler, start: Instant::now(), picture })
    }

    /// Prints the tables on standard error, and draws the flame graph.
    pub fn finish(self) {
        let samples = self.sampler.finish();
        let mut text = table::report(&samples, self.start.elapsed());
        if let Some((path, mut file)) = self.picture {
            text += &match file.write_all(flame_graph::draw(&samples).as_bytes()) {
                Ok(()) => format!("\nThe flame graph is in {}.\n", path.display()),
                Err(error) => format!("\nrbsub: cannot write {}: {error}\n", path.display()),
            };
        }
        _ = std::io::stderr().write_all(text.as_bytes());
    }
}

/// The name of a method or a block, and for Ruby code where it is defined.
fn title(location: &Location) -> String {
    let is_body = location.is_native || location.code.span.end == 0;
    if is_body { location.label() } else { format!("{} ({})", location.label(), location.code.position()) }
}
