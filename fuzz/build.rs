//! Compiles the command's parser, instrumented as the Rust code is.

fn main() {
    println!("cargo::rerun-if-changed=../cli");
    let mut build = cc::Build::new();
    if std::env::var_os("CARGO_CFG_FUZZING").is_some() {
        build.compiler("clang").flag("-fsanitize=fuzzer-no-link,address");
    }
    build.file("../cli/options.c").compile("options");
}
