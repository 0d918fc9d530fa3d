//! JSON and TOML: public test suites, which are not part of the repository.

use anyhow::{Context, Result};
use cfg5_tests::entries;

use super::job::{Case, Job, Verdict};

pub fn check(job: &mut Job) -> Result<()> {
    let Some(data) = &job.settings.data else {
        println!("{}: skipped, since no folder of suites is given", job.name);
        return Ok(());
    };
    let suite = data.join(format!("{}-suite", job.name));
    let suite = suite.canonicalize().with_context(|| format!("no {}", suite.display()))?;
    let cases =
        |(folder, verdict)| entries(suite.join(folder)).into_iter().map(move |path| Case { path, verdict });
    let cases = [("accept", Verdict::Accept), ("reject", Verdict::Reject)].into_iter().flat_map(cases);
    job.add("public suite", cases.collect(), [50, 100])?;
    job.check_verdicts()
}
