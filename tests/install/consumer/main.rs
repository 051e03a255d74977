use derange_core::{Derange, Generator};

fn main() -> derange_core::Result<()> {
    let mut items = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
    items.derange(&mut Generator::new(1, 0))?;
    println!("{}", items.map(|item| format!("{item} ")).concat());
    Ok(())
}
