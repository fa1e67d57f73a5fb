//! Ever smaller graphs with the same shape and charge, made by merging nodes along their stiffest links.
//!
//! Links carry Ks and L, and unlike values merge last, so the attribute shapes the layout from the coarsest level.
//! A fading pull never fetches a node back from the wrong group, so under it nodes merge within their groups first.

use fastrand::Rng;
use rayon::prelude::*;

use super::level::Body;
use super::{Level, Link, Plan, Pull, Stencil, groups};

/// Coarsening ends once the main body and the count of bodies are both this small.
const SMALL: usize = 200;

/// Nodes that one task takes at least.
const RUN: usize = 4096;

const UNSET: u32 = u32::MAX;

/// Adds the coarser levels to a plan that has only its finest.
pub(super) fn add_levels(plan: &mut Plan, random: &mut Rng) {
    let mut groups = Vec::new();
    while let Some(fine) = plan.levels.last().filter(|level| is_large(level)) {
        let links = plan.shaped_links(plan.levels.len() - 1);
        if let (Some(wiring), 1, Pull::Fading) = (&plan.wiring, plan.levels.len(), plan.terms.pull) {
            groups = groups::find(fine, &wiring.unshared(&links), random);
        }
        let (mut parents, mut coarse) = merge(fine, &links, &groups, random);
        let mut coarse_groups = inherit(&groups, &parents, coarse.len());
        // Merging removes few links of a well-knit graph, and a level with nearly as many would cost nearly as much.
        if is_large(&coarse) && 5 * (coarse.len() + coarse.links.len()) > 2 * (fine.len() + links.len()) {
            let (grandparents, coarser) = merge(&coarse, &coarse.links, &coarse_groups, random);
            parents.iter_mut().for_each(|parent| *parent = grandparents[*parent as usize]);
            coarse_groups = inherit(&coarse_groups, &grandparents, coarser.len());
            coarse = coarser;
        }
        let place = |guiding: &mut Vec<Link>, node: usize| {
            guiding.clear();
            guiding.extend(links[fine.span(node)].iter().filter(|link| are_together(&groups, node, link)));
            stencil(parents[node], guiding, &parents)
        };
        let stencils = (0..fine.len()).into_par_iter().with_min_len(RUN).map_init(Vec::new, place).collect();
        groups = coarse_groups;
        let index = plan.levels.len() - 1;
        plan.levels[index].stencils = stencils;
        plan.levels.push(coarse);
    }
}

/// The groups of the `count` parents. Once few nodes are left to merge within them, there are none.
fn inherit(groups: &[u32], parents: &[u32], count: usize) -> Vec<u32> {
    if groups.is_empty() || 5 * count > 4 * parents.len() {
        return Vec::new();
    }
    let mut inherited = vec![0; count];
    parents.iter().zip(groups).for_each(|(parent, group)| inherited[*parent as usize] = *group);
    inherited
}

fn are_together(groups: &[u32], node: usize, link: &Link) -> bool {
    groups.is_empty() || groups[node] == groups[link.other as usize]
}

fn is_large(level: &Level) -> bool {
    level.bodies.len() > SMALL || level.bodies.first().is_some_and(|main| main.nodes.len() > SMALL)
}

fn stencil(parent: u32, links: &[Link], parents: &[u32]) -> Stencil {
    let mut guides = [parent; 7];
    if !links.is_empty() {
        // Whole rounds of the neighbours, so that each counts equally.
        let taken = links.len().min(guides.len());
        let filled = guides.len() / taken * taken;
        for (slot, guide) in guides[..filled].iter_mut().enumerate() {
            *guide = parents[links[slot % taken * links.len() / taken].other as usize];
        }
    }
    Stencil { parent, guides }
}

/// Each node's parent, and the graph of the parents.
fn merge(fine: &Level, links: &[Link], groups: &[u32], random: &mut Rng) -> (Vec<u32>, Level) {
    let mut leaders = pair_along_links(fine, links, groups, random);
    if fine.bodies.len() > SMALL {
        pair_lone_nodes(fine, &mut leaders);
    }
    let count = renumber(&mut leaders);
    let mut coarse = contract(fine, links, &leaders, count);
    coarse.bodies = merge_bodies(fine, &leaders);
    (leaders, coarse)
}

/// Replaces labels, each below their count, with numbers from 0 in the order that they appear. Gives how many differ.
pub(super) fn renumber(labels: &mut [u32]) -> usize {
    let (mut numbers, mut count) = (vec![UNSET; labels.len()], 0);
    for label in labels {
        let number = &mut numbers[*label as usize];
        if *number == UNSET {
            *number = count;
            count += 1;
        }
        *label = *number;
    }
    count as usize
}

/// For each node, the node that names its group. Pairs form first, then each node left over joins a neighbour's pair.
fn pair_along_links(fine: &Level, links: &[Link], groups: &[u32], random: &mut Rng) -> Vec<u32> {
    let mut leaders = vec![UNSET; fine.len()];
    let order = shuffled(fine.len(), random);
    let mut charges = fine.charges.clone();
    let best = |node: usize, charge_of: &dyn Fn(usize) -> Option<f32>| {
        let mut best = (0.0, None);
        for link in links[fine.span(node)].iter().filter(|link| are_together(groups, node, link)) {
            let other = link.other as usize;
            let Some(charge) = charge_of(other) else { continue };
            let unlike = (fine.values[node] - fine.values[other]).abs();
            let score = link.stiffness / (link.length * charge * (1.0 + 4.0 * unlike));
            if best.1.is_none() || score > best.0 {
                best = (score, Some(other));
            }
        }
        best.1
    };
    for &node in &order {
        if leaders[node] == UNSET
            && let Some(other) = best(node, &|other| (leaders[other] == UNSET).then(|| charges[other]))
        {
            (leaders[node], leaders[other]) = (node as u32, node as u32);
            charges[node] += charges[other];
        }
    }
    for &node in &order {
        if leaders[node] == UNSET {
            let host = best(node, &|other| charges.get(leaders[other] as usize).copied());
            leaders[node] = host.map_or(node as u32, |host| leaders[host]);
            charges[leaders[node] as usize] += fine.charges[node];
        }
    }
    leaders
}

/// The nodes, shuffled within runs. That is random enough, and stays in the cache.
pub(super) fn shuffled(nodes: usize, random: &mut Rng) -> Vec<usize> {
    let mut order: Vec<usize> = (0..nodes).collect();
    order.chunks_mut(4096).for_each(|run| random.shuffle(run));
    order
}

/// Merges bodies of one node in fours of like charge and value, or they would keep every level large.
fn pair_lone_nodes(fine: &Level, leaders: &mut [u32]) {
    let lone = fine.bodies.iter().skip(1).filter(|body| body.nodes.len() == 1);
    let mut lone: Vec<usize> = lone.map(|body| body.nodes.start).collect();
    lone.sort_by_key(|node| (-(fine.charges[*node].log2() as i32) / 2, fine.values[*node].to_bits()));
    for group in lone.chunks(4) {
        group.iter().for_each(|node| leaders[*node] = group[0] as u32);
    }
}

/// The graph of the `count` parents, without its bodies.
pub(super) fn contract(fine: &Level, links: &[Link], parents: &[u32], count: usize) -> Level {
    let mut children: Vec<u32> = (0..fine.len() as u32).collect();
    children.sort_by_key(|child| parents[*child as usize]);
    let mut coarse =
        Level { starts: vec![0], shaped: true, centres_main_body: fine.centres_main_body, ..Level::default() };
    let (mut slots, mut merged) = (vec![0usize; count], Vec::<Link>::new());
    for family in children.chunk_by(|a, b| parents[*a as usize] == parents[*b as usize]) {
        let (parent, first) = (parents[family[0] as usize], merged.len());
        let (mut charge, mut value) = (0.0, (0.0, 0.0));
        for child in family.iter().map(|child| *child as usize) {
            charge += fine.charges[child];
            value = majority_vote(value, fine.values[child], fine.charges[child]);
            for link in &links[fine.span(child)] {
                let other = parents[link.other as usize];
                if other == parent {
                    continue;
                }
                let slot = &mut slots[other as usize];
                match merged.get_mut(*slot).filter(|kept| *slot >= first && kept.other == other) {
                    Some(kept) => {
                        kept.stiffness += link.stiffness;
                        kept.length += (link.length - kept.length) * (link.stiffness / kept.stiffness);
                    }
                    None => {
                        *slot = merged.len();
                        merged.push(Link { other, ..*link });
                    }
                }
            }
        }
        coarse.charges.push(charge);
        coarse.values.push(value.0);
        coarse.starts.push(merged.len() as u32);
    }
    merged.shrink_to_fit();
    Level { links: merged.into(), ..coarse }
}

/// One round of Boyer and Moore's majority vote. A mean would turn two categories into a third.
fn majority_vote((leader, lead): (f32, f32), value: f32, charge: f32) -> (f32, f32) {
    if value == leader {
        (leader, lead + charge)
    } else if charge > lead {
        (value, charge - lead)
    } else {
        (leader, lead - charge)
    }
}

fn merge_bodies(fine: &Level, parents: &[u32]) -> Vec<Body> {
    let mut bodies: Vec<Body> = Vec::new();
    for body in &fine.bodies {
        let first = parents[body.nodes.start] as usize;
        let home = bodies.partition_point(|earlier| earlier.nodes.end <= first);
        if let Some(earlier) = bodies.get_mut(home) {
            earlier.weight += body.weight;
            earlier.gravity += body.gravity;
        } else {
            let last = parents[body.nodes.clone()].iter().max().map_or(first, |last| *last as usize);
            bodies.push(Body { nodes: first..last + 1, ..*body });
        }
    }
    bodies
}
