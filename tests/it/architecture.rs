//! Imports run one way.

use crate::support::repository;

#[test]
fn a_module_imports_only_from_those_above_it() {
    let lib = std::fs::read_to_string(repository("src/lib.rs")).unwrap();
    let order: Vec<&str> = lib
        .lines()
        .filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'))
        .collect();
    assert!(order.len() > 10);
    for (rank, module) in order.iter().enumerate() {
        let folder = repository("src").join(module);
        let root = if folder.is_dir() {
            folder
        } else {
            folder.with_extension("rs")
        };
        let files = walkdir::WalkDir::new(root).into_iter().map(Result::unwrap);
        for file in files.filter(|file| {
            file.path()
                .extension()
                .is_some_and(|extension| extension == "rs")
        }) {
            let code = std::fs::read_to_string(file.path()).unwrap();
            let paths =
                code.split("crate::")
                    .skip(1)
                    .flat_map(|path| match path.strip_prefix('{') {
                        Some(group) => group.split(';').next().unwrap().split(',').collect(),
                        None => vec![path],
                    });
            for path in paths {
                let used = path
                    .trim_start()
                    .split(|c: char| !c.is_ascii_lowercase())
                    .next()
                    .unwrap();
                assert!(
                    !order[rank + 1..].contains(&used),
                    "{} uses {used}",
                    file.path().display()
                );
            }
        }
    }
}
