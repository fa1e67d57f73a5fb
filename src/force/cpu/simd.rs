//! Vectors of `f32` as wide as the processor allows, chosen at run time.
//!
//! Everything here, and every kernel built on it, must be inlined into [`dispatch`] to be compiled for that processor.

use std::ops::{Add, Mul, Sub};

use pulp::{Arch, Simd};

use crate::force::plan::GROUP;

/// One number for each node of a group.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(super) struct Row(pub [f32; GROUP]);

impl Row {
    pub const ZERO: Self = Self([0.0; GROUP]);
}

/// An instruction set, with the quick estimates (12 bits or more) that `pulp` leaves out of its portable interface.
pub(super) trait Lanes: Simd {
    /// How many [`Wide`] values make a [`Row`].
    const PARTS: usize = GROUP / (2 * Self::F32_LANES);

    #[inline(always)]
    fn reciprocal(self, value: Self::f32s) -> Self::f32s {
        self.div_f32s(self.splat_f32s(1.0), value)
    }

    #[inline(always)]
    fn reciprocal_root(self, value: Self::f32s) -> Self::f32s {
        self.reciprocal(self.sqrt_f32s(value))
    }

    #[inline(always)]
    fn splat(self, value: f32) -> Wide<Self> {
        Wide(self, [self.splat_f32s(value); 2])
    }

    #[inline(always)]
    fn load(self, row: &Row, part: usize) -> Wide<Self> {
        Wide(self, bytemuck::cast_slice(&row.0)[part])
    }
}

impl Lanes for pulp::Scalar {}

#[cfg(target_arch = "aarch64")]
impl Lanes for pulp::aarch64::Neon {}

#[cfg(target_arch = "x86_64")]
impl Lanes for pulp::x86::V3 {
    #[inline(always)]
    fn reciprocal(self, value: Self::f32s) -> Self::f32s {
        self.approx_reciprocal_f32x8(value)
    }

    #[inline(always)]
    fn reciprocal_root(self, value: Self::f32s) -> Self::f32s {
        self.approx_reciprocal_sqrt_f32x8(value)
    }
}

#[cfg(target_arch = "x86_64")]
impl Lanes for pulp::x86::V4 {
    #[inline(always)]
    fn reciprocal(self, value: Self::f32s) -> Self::f32s {
        pulp::cast(self.avx512f._mm512_rcp14_ps(pulp::cast(value)))
    }

    #[inline(always)]
    fn reciprocal_root(self, value: Self::f32s) -> Self::f32s {
        pulp::cast(self.avx512f._mm512_rsqrt14_ps(pulp::cast(value)))
    }
}

/// Work to be compiled once for each instruction set.
pub(super) trait Kernel {
    fn run<S: Lanes>(self, simd: S);
}

struct Bound<S, K>(S, K);

impl<S: Lanes, K: Kernel> pulp::WithSimd for Bound<S, K> {
    type Output = ();

    #[inline(always)]
    fn with_simd<T: Simd>(self, _: T) {
        self.1.run(self.0);
    }
}

pub(super) fn dispatch(arch: Arch, kernel: impl Kernel) {
    match arch {
        #[cfg(target_arch = "x86_64")]
        Arch::V4(simd) => Simd::vectorize(simd, Bound(simd, kernel)),
        #[cfg(target_arch = "x86_64")]
        Arch::V3(simd) => Simd::vectorize(simd, Bound(simd, kernel)),
        #[cfg(target_arch = "aarch64")]
        Arch::Neon(simd) => Simd::vectorize(simd, Bound(simd, kernel)),
        _ => kernel.run(pulp::Scalar),
    }
}

/// Two registers used as one, so that each broadcast source serves twice the nodes.
#[derive(Clone, Copy)]
pub(super) struct Wide<S: Simd>(S, [S::f32s; 2]);

macro_rules! on_both {
    ($own:ident.$operation:ident($($other:ident),*)) => {
        Wide($own.0, [$own.0.$operation($own.1[0] $(, $other.1[0])*), $own.0.$operation($own.1[1] $(, $other.1[1])*)])
    };
}

impl<S: Lanes> Wide<S> {
    /// `self * factor + addend`.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, addend: Self) -> Self {
        on_both!(self.mul_add_e_f32s(factor, addend))
    }

    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        on_both!(self.reciprocal())
    }

    #[inline(always)]
    pub fn reciprocal_root(self) -> Self {
        on_both!(self.reciprocal_root())
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        on_both!(self.abs_f32s())
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        on_both!(self.max_f32s(other))
    }

    /// `self` where `high > low`, and 0 elsewhere.
    #[inline(always)]
    pub fn if_above(self, high: Self, low: Self) -> Self {
        let (simd, zero) = (self.0, self.0.splat_f32s(0.0));
        let first = simd.select_f32s(simd.greater_than_f32s(high.1[0], low.1[0]), self.1[0], zero);
        let second = simd.select_f32s(simd.greater_than_f32s(high.1[1], low.1[1]), self.1[1], zero);
        Wide(simd, [first, second])
    }

    #[inline(always)]
    pub fn store(self, row: &mut Row, part: usize) {
        bytemuck::cast_slice_mut(&mut row.0)[part] = self.1;
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $operation:ident) => {
        impl<S: Simd> $trait for Wide<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                on_both!(self.$operation(other))
            }
        }
    };
}

operator!(Add, add, add_f32s);
operator!(Sub, sub, sub_f32s);
operator!(Mul, mul, mul_f32s);
