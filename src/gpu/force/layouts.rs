//! The structures that the host writes or reads. Each has a twin of the same name in shaders/force_*.wgsl.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

/// The sizes in bytes of the structures that only shaders touch.
pub(super) const SOURCE: usize = 16;
pub(super) const CELL: usize = 16;
pub(super) const ENTRY: usize = 8;
pub(super) const SUMS: usize = 64;
pub(super) const DRIFT: usize = 40;
pub(super) const GLOBALS: usize = 48;

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Job {
    pub first: u32,
    pub end: u32,
    pub low: u32,
    pub high: u32,
    pub gain: f32,
    pub momentum: f32,
    pub stride: f32,
    pub growth: f32,
    pub tick: u32,
    pub nodes: u32,
    pub strength: f32,
    pub adds: u32,
    pub wild_bits: u32,
    pub blur: f32,
    pub padding: [u32; 2],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Parameters {
    pub tables: [u32; 8],
    pub repulsion: f32,
    pub squeeze: f32,
    pub falloff: u32,
    pub pull: u32,
    pub opening: f32,
    pub core_height: f32,
    pub core_softening: f32,
    pub quads: u32,
    pub threshold: f32,
    pub reach: f32,
    pub rooted: u32,
    pub spacing: f32,
    pub widest: f32,
    pub crowding: f32,
    pub confinement: f32,
    pub flattening: f32,
    pub clearance: f32,
    pub padding: [u32; 3],
}

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    pub charge: f32,
    pub value: f32,
    pub body: u32,
    pub first_link_run: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct State {
    pub push: Vec2,
    pub pull: Vec2,
    pub velocity: Vec2,
    pub push_stiffness: f32,
    pub pull_stiffness: f32,
    pub inward: f32,
    pub held: u32,
}

/// A `LinkRun` of one node's links, or a `Chunk` of one body's nodes.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Run {
    pub owner: u32,
    pub first: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Body {
    pub first_chunk: u32,
    pub end_chunk: u32,
    pub nodes: u32,
    pub gravity: f32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Pin {
    pub place: Vec2,
    pub row: u32,
    pub node: u32,
}
