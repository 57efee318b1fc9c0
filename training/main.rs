//! The program that training/make runs. It has a body only under `--cfg training`.

fn main() -> anyhow::Result<()> {
    #[cfg(training)]
    idsgrep::training::main()?;
    Ok(())
}
