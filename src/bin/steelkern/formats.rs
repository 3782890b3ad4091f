//! The formats that can be written.

use clap::ValueEnum;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Format {
    /// The exact solid, as STEP
    #[value(alias = "stp")]
    Step,
    /// A mesh, as binary STL
    Stl,
    /// A mesh, as Wavefront OBJ
    Obj,
    /// A mesh in metres with normals, as binary glTF
    Glb,
    /// A mesh, as 3MF
    #[value(name = "3mf")]
    ThreeMf,
    /// DSTV ASCII
    #[value(alias = "nc")]
    Nc1,
    /// DSTV XML
    #[value(alias = "xml")]
    Xnc,
    /// Each wall or the flat blank, as a drawing
    Dxf,
    /// What is to be measured, as a CAQ feature table (.csv)
    #[value(alias = "csv")]
    Caq,
    /// A wire-EDM program, as ISO 14649-13
    #[value(alias = "stpnc")]
    Stepnc,
}

impl Format {
    /// The format that the extension of `path` names.
    pub fn of_path(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str()?, true).ok()
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Step => "step",
            Self::Stl => "stl",
            Self::Obj => "obj",
            Self::Glb => "glb",
            Self::ThreeMf => "3mf",
            Self::Nc1 => "nc1",
            Self::Xnc => "xnc",
            Self::Dxf => "dxf",
            Self::Caq => "csv",
            Self::Stepnc => "stepnc",
        }
    }

    pub fn needs_mesh(self) -> bool {
        matches!(self, Self::Stl | Self::Obj | Self::Glb | Self::ThreeMf)
    }

    pub fn needs_solid(self) -> bool {
        matches!(self, Self::Step | Self::Caq | Self::Stepnc) || self.needs_mesh()
    }
}
