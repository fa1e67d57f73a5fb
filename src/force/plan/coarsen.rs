//! Ever smaller graphs with the same shape and charge, made by merging nodes along their stiffest links.
//!
//! Links carry Ks and L, and unlike values merge last, so the attribute shapes the layout from the coarsest level.

use fastrand::Rng;

use super::level::Body;
use super::{Level, Link, Plan, Stencil};

/// Coarsening ends once the main body and the count of bodies are both this small.
const SMALL: usize = 200;

const UNSET: u32 = u32::MAX;

/// Adds the coarser levels to a plan that has only its finest.
pub(super) fn add_levels(plan: &mut Plan, random: &mut Rng) {
    while let Some(fine) = plan.levels.last().filter(|level| is_large(level)) {
        let links = plan.shaped_links(plan.levels.len() - 1);
        let (mut parents, mut coarse) = merge(fine, &links, random);
        // Merging removes few links of a well-knit graph, and a level with nearly as many would cost nearly as much.
        if is_large(&coarse) && 5 * (coarse.len() + coarse.links.len()) > 2 * (fine.len() + links.len()) {
            let (grandparents, coarser) = merge(&coarse, &coarse.links, random);
            parents.iter_mut().for_each(|parent| *parent = grandparents[*parent as usize]);
            coarse = coarser;
        }
        let stencils = (0..fine.len()).map(|node| stencil(parents[node], &links[fine.span(node)], &parents)).collect();
        let index = plan.levels.len() - 1;
        plan.levels[index].stencils = stencils;
        plan.levels.push(coarse);
    }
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
fn merge(fine: &Level, links: &[Link], random: &mut Rng) -> (Vec<u32>, Level) {
    let mut leaders = pair_along_links(fine, links, random);
    if fine.bodies.len() > SMALL {
        pair_lone_nodes(fine, &mut leaders);
    }
    let (mut numbers, mut count) = (vec![UNSET; fine.len()], 0);
    let number = |leader: &u32| {
        let number = &mut numbers[*leader as usize];
        if *number == UNSET {
            *number = count;
            count += 1;
        }
        *number
    };
    let parents: Vec<u32> = leaders.iter().map(number).collect();
    let mut coarse = contract(fine, links, &parents, count as usize);
    coarse.bodies = merge_bodies(fine, &parents);
    (parents, coarse)
}

/// For each node, the node that names its group. Pairs form first, then each node left over joins a neighbour's pair.
fn pair_along_links(fine: &Level, links: &[Link], random: &mut Rng) -> Vec<u32> {
    let mut leaders = vec![UNSET; fine.len()];
    let mut order: Vec<usize> = (0..fine.len()).collect();
    // Shuffling within runs is random enough, and stays in the cache.
    order.chunks_mut(4096).for_each(|run| random.shuffle(run));
    let mut charges = fine.charges.clone();
    let best = |node: usize, charge_of: &dyn Fn(usize) -> Option<f32>| {
        let mut best = (0.0, None);
        for link in &links[fine.span(node)] {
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

/// Merges bodies of one node in fours of like charge and value, or they would keep every level large.
fn pair_lone_nodes(fine: &Level, leaders: &mut [u32]) {
    let lone = fine.bodies.iter().skip(1).filter(|body| body.nodes.len() == 1);
    let mut lone: Vec<usize> = lone.map(|body| body.nodes.start).collect();
    lone.sort_by_key(|node| (-(fine.charges[*node].log2() as i32) / 2, fine.values[*node].to_bits()));
    for group in lone.chunks(4) {
        group.iter().for_each(|node| leaders[*node] = group[0] as u32);
    }
}

fn contract(fine: &Level, links: &[Link], parents: &[u32], count: usize) -> Level {
    let mut children: Vec<u32> = (0..fine.len() as u32).collect();
    children.sort_by_key(|child| parents[*child as usize]);
    let mut coarse =
        Level { starts: vec![0], shaped: true, centres_main_body: fine.centres_main_body, ..Level::default() };
    let mut slots = vec![0usize; count];
    for family in children.chunk_by(|a, b| parents[*a as usize] == parents[*b as usize]) {
        let (parent, first) = (parents[family[0] as usize], coarse.links.len());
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
                match coarse.links.get_mut(*slot).filter(|kept| *slot >= first && kept.other == other) {
                    Some(kept) => {
                        kept.stiffness += link.stiffness;
                        kept.length += (link.length - kept.length) * (link.stiffness / kept.stiffness);
                    }
                    None => {
                        *slot = coarse.links.len();
                        coarse.links.push(Link { other, ..*link });
                    }
                }
            }
        }
        coarse.charges.push(charge);
        coarse.values.push(value.0);
        coarse.starts.push(coarse.links.len() as u32);
    }
    coarse.links.shrink_to_fit();
    coarse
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
