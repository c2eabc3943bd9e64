//! Folders of runs: each result exactly once, whatever happened before.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use monideal::{Algorithm, BigUint, Ideal, Options, Search, verify};
use monideal_io::{Folder, Format, Holds, Job, default_names};

fn ideal() -> Ideal {
    Ideal::from_rows((0..40u32).map(|i| [1, 2, 3, 5, 7, 11, 13].map(|step| 1 + (i * step + step * step) % 41)))
}

fn with_job<T>(ideal: &Ideal, holds: Holds, work: impl FnOnce(&Job) -> T) -> T {
    work(&Job { search: &Search::components(ideal), variables: &default_names(ideal.variables()), holds })
}

/// Writes at most `most` parts, of an eighth or so of what is left each.
fn run(path: &Path, job: &Job, most: usize) -> Folder {
    let options = &Options::default();
    let mut folder = Folder::open(path, job, options).unwrap();
    let units: Vec<_> =
        folder.remaining().iter().flat_map(|unit| job.search.split(unit, 8, options).unwrap()).collect();
    for unit in units.into_iter().rev().take(most) {
        folder.accept(job.write_part(path, &[unit], Duration::MAX, options).unwrap().0).unwrap();
    }
    folder
}

fn assert_whole(path: &Path) {
    assert!(path.join("COMPLETE").exists());
    assert_eq!(verify(ideal().generators(), &Folder::read(path).unwrap().1.value, &Options::default()), Ok(None));
}

fn files(path: &Path, start: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.file_name().unwrap().to_string_lossy().starts_with(start)).collect()
}

fn refusal<T>(result: Result<T, monideal_io::FolderError>) -> String {
    result.err().expect("it should be refused").to_string()
}

const ROWS: Holds = Holds::Components(Format::Rows);

#[test]
fn a_run_goes_on_and_ignores_what_was_not_recorded() {
    for holds in
        [ROWS, Holds::Components(Format::Text), Holds::Generators(Format::Text), Holds::Generators(Format::Rows)]
    {
        let path = tempfile::tempdir().unwrap();
        with_job(&ideal(), holds, |job| {
            let mut folder = run(path.path(), job, 3);
            let halves = job.search.split(&folder.remaining()[0], 2, &Options::default()).unwrap();
            let write = || job.write_part(path.path(), &halves[..1], Duration::MAX, &Options::default()).unwrap().0;
            let (once, twice) = (write(), write());
            folder.accept(once.to_string().parse().unwrap()).unwrap();
            assert!(refusal(folder.accept(twice)).contains("done already"));
            fs::write(path.path().join("part-unrecorded.txt"), "1 1 1 1 1 1 1\n").unwrap();
            drop(folder);
            assert!(refusal(Folder::read(path.path())).contains("not complete"));
            let results = run(path.path(), job, usize::MAX).results();
            let lines: usize =
                files(path.path(), "part-").iter().map(|part| fs::read_to_string(part).unwrap().lines().count()).sum();
            assert!(lines as u64 == results && files(path.path(), ".tmp").is_empty());
        });
        assert_whole(path.path());
    }
}

#[test]
fn damage_is_found_and_redone() {
    let edit = |path: &Path, from: &str, to: &str| {
        fs::write(path, fs::read_to_string(path).unwrap().replacen(from, to, 1)).unwrap()
    };
    let damages: [&dyn Fn(&Path); 5] = [
        &|path| edit(&files(path, "part-")[0], " ", "1"),
        &|path| fs::remove_file(&files(path, "part-")[0]).unwrap(),
        &|path| edit(&files(&path.join("done"), "")[0], "\"results\": ", "\"results\": 1"),
        &|path| fs::write(&files(&path.join("done"), "")[0], "").unwrap(),
        &|path| fs::remove_file(&files(&path.join("done"), "")[0]).unwrap(),
    ];
    for damage in damages {
        let path = tempfile::tempdir().unwrap();
        with_job(&ideal(), ROWS, |job| {
            let results = run(path.path(), job, usize::MAX).results();
            damage(path.path());
            assert!(Folder::read(path.path()).is_err());
            assert_eq!(run(path.path(), job, usize::MAX).results(), results);
        });
        assert_whole(path.path());
    }
}

#[test]
fn other_folders_are_refused_and_left_alone() {
    let path = tempfile::tempdir().unwrap();
    let open = |ideal: &Ideal, holds| {
        refusal(with_job(ideal, holds, |job| Folder::open(path.path(), job, &Options::default())))
    };
    fs::write(path.path().join("part-of-my-thesis.tex"), "precious").unwrap();
    assert!(open(&ideal(), ROWS).contains("other files"));
    fs::remove_file(path.path().join("part-of-my-thesis.tex")).unwrap();
    let running = with_job(&ideal(), ROWS, |job| run(path.path(), job, usize::MAX));
    assert!(open(&ideal(), ROWS).contains("in use"));
    drop(running);
    assert!(open(&ideal().radical(), ROWS).contains("another ideal"));
    assert!(open(&ideal(), Holds::Count).contains("another output"));
    assert_whole(path.path());
}

#[test]
fn a_half_finished_folder_of_each_version_goes_on() {
    let versions = [("run-1", Algorithm::Auto), ("run-2", Algorithm::Diagram)];
    for ((name, algorithm), loses_manifest) in
        versions.into_iter().flat_map(|version| [(version, false), (version, true)])
    {
        let (fixture, path) =
            (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name), tempfile::tempdir().unwrap());
        fs::create_dir(path.path().join("done")).unwrap();
        for file in [files(&fixture, "run"), files(&fixture, "part-"), files(&fixture.join("done"), "")].concat() {
            fs::copy(&file, path.path().join(file.strip_prefix(&fixture).unwrap())).unwrap();
        }
        if loses_manifest {
            fs::rename(path.path().join("run.json"), path.path().join("lock")).unwrap();
        }
        let search = Search::components(&ideal()).algorithm(algorithm);
        let job = Job { search: &search, variables: &default_names(7), holds: ROWS };
        let found = run(path.path(), &job, 0);
        assert!(found.damaged() == 0 && found.results() > 0 && !found.remaining().is_empty());
        drop(found);
        run(path.path(), &job, usize::MAX);
        assert_whole(path.path());
    }
}

#[test]
fn a_count_past_64_bits_is_recorded() {
    let matching = Ideal::from_rows((0..100).map(|pair| (0..200).map(move |k| u32::from(k / 2 == pair))));
    let path = tempfile::tempdir().unwrap();
    with_job(&matching, Holds::Count, |job| {
        drop(run(path.path(), job, 3));
        assert_eq!(run(path.path(), job, usize::MAX).count(), BigUint::from(2u32).pow(100));
    });
}
