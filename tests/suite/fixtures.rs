//! Binary grammars that earlier releases wrote. The files in `tests/fixtures/` are never made again.

use cfg5_tests::{Folder, entries, repository};

/// Each `NAME.bin` comes with its source, an input, and what `--actions` and `--left-parse` print for that.
#[test]
fn every_released_format_version_loads_and_parses() {
    let mut count = 0;
    for version in entries("tests/fixtures") {
        let folder = Folder::default();
        folder.copy(&version, "");
        for binary in
            entries(repository().join(version)).iter().filter(|path| path.extension().unwrap() == "bin")
        {
            let name = binary.file_stem().unwrap().to_str().unwrap();
            let expected = folder.read(&format!("{name}.out"));
            for run in [format!("gex {name}.bin"), format!("gen run {name}.cfg5")] {
                let script = ["", "--actions", "--left-parse"]
                    .map(|view| format!("{run} {name}.in {view}"))
                    .join(" && ");
                assert!(folder.shell(&script).expect_exit(0).bytes == expected, "{run}");
            }
            let rules =
                |file| folder.run(&format!("gen show {name}.{file} --rules"), "").expect_exit(0).stdout();
            assert_eq!(rules("bin"), rules("cfg5"));
            count += 1;
        }
    }
    assert!(count >= 8, "{count}");
}
