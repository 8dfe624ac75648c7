//! Small-step evaluation. Nothing here knows of notation, colour or files.
//!
//! `strategy` says where to reduce and `rules` says what happens there. The `reducer` carries a
//! rule out by substitution, the `machine` with environments; a `Trace` drives either.

mod faults;
mod loops;
mod machine;
mod primitives;
mod read_back;
mod reducer;
mod rename;
mod rules;
mod session;
mod settings;
mod step;
mod strategy;
mod substitute;
mod top_level;
mod trace;

pub use faults::Fault;
pub use rules::Binds;
pub use session::Session;
pub use settings::{Limits, Semantics, Settings, Strategy};
pub use step::{Detail, End, Halt, Limit, Problem, Rule, Step, Stuck, Wanted};
pub use trace::{State, Trace};
