//! Signs of life on standard error: a bar on a terminal, and elsewhere a line now and then.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::note;
use crate::number::grouped;

/// Shorter work shows nothing.
const TICK: Duration = Duration::from_millis(250);
const LINE_EVERY: Duration = Duration::from_secs(30);

/// Work that can be counted.
pub struct Progress<'a> {
    pub title: &'a str,
    pub unit: &'a str,
    /// The work adds to these.
    pub counters: Vec<&'a AtomicU64>,
    pub total: Option<u64>,
}

/// Does `work`, and shows the time that it has taken.
pub fn with_spinner<T>(title: &str, work: impl FnOnce() -> T) -> T {
    Progress { title, unit: "", counters: Vec::new(), total: None }.during(work)
}

impl Progress<'_> {
    /// Does `work`, while another thread shows the count.
    pub fn during<T>(self, work: impl FnOnce() -> T) -> T {
        self.show(false, LINE_EVERY, None, work)
    }

    /// The same for work that gives up before the usual first line would come.
    pub fn reporting_often<T>(self, work: impl FnOnce() -> T) -> T {
        self.show(false, LINE_EVERY / 6, None, work)
    }

    /// The same, but silent while the count stands still. The work may then be waiting for a
    /// pager, which has the terminal.
    pub fn while_moving<T>(self, work: impl FnOnce() -> T) -> T {
        self.show(true, LINE_EVERY, None, work)
    }

    /// The same as [`Self::during`], with a line for the latest of the `news` that the work sends.
    pub fn with_news<T>(self, news: Receiver<String>, work: impl FnOnce() -> T) -> T {
        self.show(false, LINE_EVERY, Some(news), work)
    }

    fn show<T>(
        self,
        needs_movement: bool,
        line_every: Duration,
        news: Option<Receiver<String>>,
        work: impl FnOnce() -> T,
    ) -> T {
        let (done, waiting) = mpsc::channel::<()>();
        thread::scope(|scope| {
            // Without a thread to spare, the work is still done.
            let _ = thread::Builder::new().spawn_scoped(scope, move || {
                let (bar, mut last_line, mut last_count) = (self.bar(), Instant::now(), None);
                while waiting.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    let count = self.counters.iter().map(|it| it.load(Ordering::Relaxed)).sum();
                    if last_count.replace(count).is_none_or(|last| last == count) && needs_movement
                    {
                        continue;
                    }
                    if let Some(latest) = news.iter().flat_map(Receiver::try_iter).last() {
                        bar.suspend(|| note(latest));
                    }
                    bar.set_position(count);
                    bar.tick();
                    if last_line.elapsed() > line_every && !io::stderr().is_terminal() && count > 0
                    {
                        last_line = Instant::now();
                        let total =
                            self.total.map(|it| format!(" of {}", grouped(it))).unwrap_or_default();
                        note(format_args!(
                            "{}: {}{total} {}",
                            self.title,
                            grouped(count),
                            self.unit
                        ));
                    }
                }
                bar.finish_and_clear();
            });
            let _done = done;
            work()
        })
    }

    fn bar(&self) -> ProgressBar {
        let template = match self.total {
            _ if self.counters.is_empty() => "{spinner} {prefix}, {elapsed}",
            None => "{spinner} {prefix}: {human_pos} {msg}, {elapsed}",
            Some(_) => "{prefix} {wide_bar} {human_pos}/{human_len} {msg}, {eta} left",
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = self.total.map_or_else(ProgressBar::no_length, ProgressBar::new);
        bar.with_style(style)
            .with_prefix(self.title.to_string())
            .with_message(self.unit.to_string())
    }
}
