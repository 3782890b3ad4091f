//! The flags that choose a class of tolerances.

use crate::{Usage, batch, inputs::read_up_to, render};
use clap::Args;
use std::path::{Path, PathBuf};
use steelkern::{
    Severity,
    io::shop,
    part::{
        check::{Shop, ToleranceClass},
        inspect::Options,
    },
};

#[derive(Args)]
#[command(next_help_heading = "Tolerances of the feature table")]
pub struct ClassFlags {
    /// The class of all tolerances that the part does not state: 1 or 2 [default: the shop's, or 1]
    #[arg(long = "tolerance-class", alias = "class", value_name = "CLASS", value_parser = class)]
    pub class: Option<ToleranceClass>,
    /// A shop.toml, for the `tolerance_class` of its `[inspection]`
    #[arg(long, value_name = "FILE")]
    pub shop: Option<PathBuf>,
}

impl ClassFlags {
    pub fn options(&self) -> Result<Options, Usage> {
        let shop = self.shop.as_deref().map(read_shop).transpose()?;
        let mut options = Options::default();
        options.class =
            self.class.or(shop.and_then(|shop| shop.inspection.tolerance_class)).unwrap_or(options.class);
        Ok(options)
    }
}

fn class(text: &str) -> Result<ToleranceClass, &'static str> {
    match text {
        "1" => Ok(ToleranceClass::One),
        "2" => Ok(ToleranceClass::Two),
        _ => Err("expected 1 or 2"),
    }
}

fn read_shop(path: &Path) -> Result<Shop, Usage> {
    let name = path.to_string_lossy();
    let bytes = read_up_to(path, shop::MAX_BYTES as u64 + 1)
        .map_err(|error| Usage(format!("cannot read {name}: {error}")))?;
    shop::read(&bytes).map_err(|rejected| {
        batch::to_stderr(&render::diagnostics(&name, &rejected.text, &rejected.diagnostics, Severity::Error));
        Usage(format!("{name} does not describe a shop"))
    })
}
