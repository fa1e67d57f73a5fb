//! The checks that both back ends must pass. Each declares them as its own tests with `check_back_end!`.

pub(crate) mod behaviour;
pub(crate) mod kernels;
