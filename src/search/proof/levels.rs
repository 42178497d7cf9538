//! The order in which the proof decides segments, and the grid on which it bounds them.

use std::cell::OnceCell;

use crate::confidence::curve::{Curve, Grid, Kernel, Side, Trim};
use crate::model::{AllowedRisk, Foe, Instance, Item, Plan};
use crate::numeric::decimal;
use crate::numeric::order::SharedSort;
use crate::search::knapsack::Knapsack;
use crate::search::weights::{Weights, natural_tilt, spread};

/// On a lattice, the step may come out half as long as this allows.
const MOST_KERNEL_CELLS: usize = 4096;
/// Keeps the shifts that costs cause small enough for their rounding not to matter.
pub const LARGEST_SHIFT: f64 = 1e7;

pub struct Child {
    /// Its index in the instance's segment.
    pub index: usize,
    pub item: Item,
    /// Not yet shown to be in no plan within the budget in force.
    pub is_open: bool,
    /// Its delays on the grid, once a search has needed them.
    kernel: OnceCell<Kernel>,
}

/// Totals over the levels below one.
#[derive(Clone, Copy, Default)]
pub struct Rest {
    pub reference: f64,
    pub cheapest: f64,
    pub dearest: f64,
}

pub struct Level {
    pub segment: usize,
    /// The reference plan's choice first, then the most promising.
    pub children: Vec<Child>,
    /// An earlier level with the same options, whose choice this one need not precede.
    pub twin: Option<usize>,
    pub rest: Rest,
    origin: f64,
    cutoff: f64,
}

impl Level {
    pub fn reference_cost(&self) -> f64 {
        self.children[0].item.cost
    }

    pub fn kernel(&self, position: usize, grid: Grid) -> &Kernel {
        let child = &self.children[position];
        child.kernel.get_or_init(|| self.priced_kernel(child, 0.0, grid))
    }

    /// With the child's extra cost as delay.
    pub fn priced_kernel(&self, child: &Child, cells_per_cost: f64, grid: Grid) -> Kernel {
        let shift =
            ((child.item.cost - self.reference_cost()) * cells_per_cost).min(1e3 * LARGEST_SHIFT);
        Kernel::new(&child.item.samples, self.origin, self.cutoff, shift, grid)
    }
}

/// A requirement on the grid.
#[derive(Clone, Copy)]
pub struct Post {
    /// Where the limit lies, rounded up.
    pub cell: f64,
    pub allowed: f64,
}

pub struct Levels {
    pub levels: Vec<Level>,
    pub grid: Grid,
    pub trim: Trim,
    /// The main requirement, and then the further ones. One grid serves them all.
    posts: Vec<Post>,
    /// By segment.
    pub depths: Vec<usize>,
    /// About what a ms of delay is worth near the reference plan.
    pub price: f64,
    /// How fast its risk falls at the limit, per cell.
    pub tilt: f64,
}

impl Levels {
    /// `order` lists the segments, or else a quick guess does.
    pub fn new(
        instance: &Instance,
        reference: &[usize],
        resolution: f64,
        order: Option<Vec<usize>>,
    ) -> Self {
        let theta = natural_tilt(instance, reference);
        let weights = Weights::tilted(instance, theta);
        let price =
            Knapsack { instance, weights: &weights, capacity: weights.total(reference) }.price();
        let value = |weights: &Weights, s: usize, item: usize| {
            instance.segments[s][item].cost + price * weights.0[s][item]
        };

        // The bound's planner gains by taking risks when behind and shunning them when ahead.
        // Segments where that changes its choice most are decided first.
        let moods = [-0.5, 0.01, 2.0].map(|factor| Weights::tilted(instance, theta * factor));
        let temptation = |s: usize| -> f64 {
            let regret = |weights: &Weights| {
                let values = (0..instance.segments[s].len()).map(|item| value(weights, s, item));
                value(weights, s, reference[s]) - values.fold(f64::INFINITY, f64::min)
            };
            moods.iter().map(regret).sum()
        };

        let order = order.unwrap_or_else(|| {
            let mut order: Vec<usize> = (0..instance.len()).collect();
            order.sort_by_number(|&segment| -temptation(segment));
            order
        });

        let mut depths = vec![0; order.len()];
        order.iter().enumerate().for_each(|(depth, &segment)| depths[segment] = depth);

        let demands = instance.demands();
        let instance =
            &instance.with_limit(demands.clone().map(|demand| demand.limit).fold(0.0, f64::max));
        let (origins, room) = (instance.origins(), decimal::from_ticks(instance.room().max(0)));
        let margin = instance.limit * 1e-15 * (instance.len() + 4) as f64;
        let level = |(depth, &segment): (usize, &usize)| {
            let items = &instance.segments[segment];
            let rank = |item: usize| {
                if item == reference[segment] { f64::MIN } else { value(&weights, segment, item) }
            };
            let mut children: Vec<Child> = items
                .iter()
                .cloned()
                .enumerate()
                .map(|(index, item)| Child { index, item, is_open: true, kernel: OnceCell::new() })
                .collect();
            children.sort_by_number(|child| rank(child.index));
            let twin = order[..depth]
                .iter()
                .rposition(|&other| same_options(items, &instance.segments[other]));
            let origin = origins[segment];
            Level {
                segment,
                children,
                twin,
                rest: Rest::default(),
                origin,
                cutoff: origin + room + margin,
            }
        };
        let mut levels: Vec<Level> = order.iter().enumerate().map(level).collect();
        let mut rest = Rest::default();
        for level in levels.iter_mut().rev() {
            level.rest = rest;
            let costs = || level.children.iter().map(|child| child.item.cost);
            rest.reference += level.reference_cost();
            rest.cheapest += costs().fold(f64::INFINITY, f64::min);
            rest.dearest += costs().fold(0.0, f64::max);
        }

        let wanted = wanted_step(instance, reference, &levels, resolution).max(margin);
        let post = |demand: crate::model::Demand| Post {
            cell: choose_grid(&instance.with_limit(demand.limit), wanted, margin).1,
            allowed: demand.allowed.value,
        };
        let risk_scale = demands.clone().map(|demand| demand.allowed.scale()).fold(1.0, f64::min);
        let trim = Trim { share: 2e-5, risk_scale: risk_scale as f32 };
        let grid = choose_grid(instance, wanted, margin).0;
        Self {
            levels,
            grid,
            trim,
            posts: demands.map(post).collect(),
            depths,
            price,
            tilt: theta * grid.step,
        }
    }

    /// With this in place of the main requirement's allowed risk.
    pub fn posts(&self, allowed: AllowedRisk) -> Vec<Post> {
        let mut posts = self.posts.clone();
        posts[0].allowed = allowed.value;
        posts
    }

    /// The curve of two levels' choices. A curve's first step costs its bound half a cell, so this
    /// starts on a finer grid.
    pub fn sharp_curve(&self, depths: [usize; 2], rank: &[usize]) -> Curve {
        let kernels = |grid: Grid| {
            depths.map(|depth| {
                let level = &self.levels[depth];
                level.priced_kernel(&level.children[rank[depth]], 0.0, grid)
            })
        };
        let span = |depth: usize| self.levels[depth].kernel(rank[depth], self.grid).span() + 1;
        let room = self.grid.longest_kernel / depths.map(span).iter().sum::<usize>();
        let halvings = if self.grid.on_lattice { 0 } else { room.clamp(1, 16).ilog2() };
        let grid = Grid { step: self.grid.step / f64::from(1 << halvings), ..self.grid };
        let fine = kernels(grid).iter().fold(Curve::no_delay(grid.side), |curve, kernel| {
            curve.prepared(grid).delayed(kernel, self.trim)
        });
        (0..halvings).fold(fine, |curve, _| curve.coarsened())
    }

    /// The plan whose choices come first.
    pub fn reference(&self) -> Plan {
        self.depths.iter().map(|&depth| self.levels[depth].children[0].index).collect()
    }

    /// Closes each child that rules keep from all that is open in some other segment. Returns how many.
    pub fn close_barred(&mut self) -> usize {
        let mut closed = 0;
        for depth in 0..self.levels.len() {
            // The first child always stays, so that no level is left empty.
            for position in 1..self.levels[depth].children.len() {
                let child = &self.levels[depth].children[position];
                let leaves_nothing = |foes: &[Foe]| {
                    let mut open = self.levels[self.depths[foes[0].segment.0]]
                        .children
                        .iter()
                        .filter(|other| other.is_open);
                    open.all(|other| {
                        foes.binary_search_by_key(&other.item.option, |foe| foe.option).is_ok()
                    })
                };
                if child.is_open
                    && child.item.foes.chunk_by(|a, b| a.segment == b.segment).any(leaves_nothing)
                {
                    self.levels[depth].children[position].is_open = false;
                    closed += 1;
                }
            }
        }
        closed
    }
}

fn same_options(a: &[Item], b: &[Item]) -> bool {
    let same = |(a, b): (&Item, &Item)| {
        a.cost == b.cost
            && a.foes.is_empty()
            && b.foes.is_empty()
            && a.samples.lost() == b.samples.lost()
            && a.samples.bins() == b.samples.bins()
    };
    a.len() == b.len() && a.iter().zip(b).all(same)
}

fn wanted_step(instance: &Instance, reference: &[usize], levels: &[Level], resolution: f64) -> f64 {
    let span = |level: &Level| {
        let span = |child: &Child| {
            let bins = child.item.samples.bins();
            let usable = &bins[..bins.partition_point(|bin| bin.delay <= level.cutoff)];
            usable.last().map_or(0.0, |last| last.delay - usable[0].delay)
        };
        level.children.iter().map(span).fold(0.0, f64::max)
    };
    let widest = levels.iter().map(span).fold(0.0, f64::max);
    let smooth =
        spread(instance, reference) * resolution / (instance.len() as f64).max(20.0).sqrt();
    let room = decimal::from_ticks(instance.room().max(1));
    // Without spread, the differences between options' delays are all there is to resolve.
    let floor = if smooth > 0.0 { room * 1e-7 } else { room * 1e-4 };
    smooth.max(widest / MOST_KERNEL_CELLS as f64).max(floor)
}

fn choose_grid(instance: &Instance, wanted: f64, margin: f64) -> (Grid, f64) {
    let room = instance.room();
    let lattice = instance.lattice_step().filter(|&step| decimal::from_ticks(step) >= wanted / 2.0);
    let (step, limit_cell) = match lattice {
        Some(lattice) => {
            let parts = (decimal::from_ticks(lattice) / wanted).ceil().min(64.0);
            (decimal::from_ticks(lattice) / parts, room.div_euclid(lattice) as f64 * parts)
        }
        None if room < 0 => (wanted, -1.0),
        None => (wanted, (decimal::from_ticks(room) + margin) / wanted),
    };
    (
        Grid {
            step,
            on_lattice: lattice.is_some(),
            side: Side::Lower,
            longest_kernel: 2 * MOST_KERNEL_CELLS,
        },
        limit_cell + 1e-4,
    )
}
