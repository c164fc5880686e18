//! Finds the imports in a crate that run against the order of its folders.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

/// Describes each fault under `src`. A module may import only those before it in `order`, and no
/// two in one folder may import each other.
pub fn faults(src: &Path, order: &[&str]) -> Vec<String> {
    // What `lib.rs` re-exports belongs to the module that it comes from.
    let root = code(&src.join("lib.rs"));
    let exports =
        root.split("use ").skip(1).filter_map(|rest| rest.split(';').next()?.split_once("::"));
    let homes: HashMap<_, _> =
        exports.flat_map(|(module, names)| words(names).map(move |name| (name, module))).collect();
    let rank = |module: &str| order.iter().position(|known| *known == module);

    let (mut faults, mut pending) = (Vec::new(), vec![src.to_owned()]);
    let mut sibling_imports = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let file = path.strip_prefix(src).unwrap().to_str().unwrap().replace('\\', "/");
        let Some(module) = file.strip_suffix(".rs").map(|stem| stem.trim_end_matches("/mod"))
        else {
            continue;
        };
        if ["lib", "main"].contains(&module)
            || module.starts_with("bin/")
            || module.ends_with("tests")
        {
            continue;
        }
        let Some(own) = module.split('/').next().and_then(rank) else {
            faults.push(format!("{file} has no place in the order"));
            continue;
        };
        let code = code(&path);
        if let Some((folder, _)) = module.rsplit_once('/') {
            let names = code.split("super::").skip(1).flat_map(first_segments);
            sibling_imports
                .extend(names.map(|name| [module.to_owned(), format!("{folder}/{name}")]));
        }
        let code = code.replace(&"super::".repeat(module.split('/').count()), "crate::");
        for name in code.split("crate::").skip(1).flat_map(first_segments) {
            if rank(name).or_else(|| rank(homes.get(name)?)).is_some_and(|rank| rank > own) {
                faults.push(format!("{file} imports {name}"));
            }
        }
    }
    for [one, other] in &sibling_imports {
        if one < other && sibling_imports.contains(&[other.clone(), one.clone()]) {
            faults.push(format!("{one} and {other} import each other"));
        }
    }
    faults.sort();
    faults.dedup();
    faults
}

/// A file without its comments and its inline tests.
fn code(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    lines.filter_map(|line| line.split("//").next()).collect::<Vec<_>>().join(" ")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
        .filter(|word| !word.is_empty())
}

/// `a` of `a::b`, or `a` and `c` of `{a::{b}, c}`.
fn first_segments(path: &str) -> Vec<&str> {
    let (mut starts, mut depth) = (vec![0], 0);
    for (at, letter) in path.char_indices() {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        match (letter, depth) {
            (_, 0) => break,
            (',', 1) if !path[at + 1..].trim_start().starts_with('}') => starts.push(at),
            _ => {}
        }
    }
    starts.into_iter().filter_map(|at| words(&path[at..]).next()).collect()
}
