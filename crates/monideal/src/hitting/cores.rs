//! Core-guided MaxSAT, by the OLL algorithm, on the solver BatSat and the totalizers of RustSAT.
//!
//! It assumes that nothing is paid for. The solver answers with a core: some assumptions that cannot all hold. Their
//! least weight is added to the lower bound, and they are replaced by the assumption that at most one of them fails.
//! When all assumptions hold, the model weighs just the lower bound. Forbidding it then gives the next lightest.
//!
//! Cliques are paid for before the first call. Each core is made smaller before it is paid for.

use std::cell::Cell;
use std::vec::IntoIter;

use batsat::{Callbacks, Solver, SolverInterface, lbool};
use rustsat::encodings::card::{BoundUpper, BoundUpperIncremental, Totalizer};
use rustsat::instances::{BasicVarManager, Cnf, ManageVars};
use rustsat::types::{Lit, Var};

use super::cliques::disjoint_cliques;
use super::cover::Cover;
use crate::storage::arranging::Arrange;
use crate::{Error, Options, Result};

/// The solver asks whether to stop before each decision, and reports only its propagations.
const PROPAGATIONS_PER_DECISION: usize = 5;
const TICKS_PER_PROPAGATION: usize = 8;
/// Measured on 150,000 sets of 12 out of 40 elements, and on 30,000 of 30 out of 300.
const LITERALS_PER_TICK: usize = 16;
/// The decisions of a call that only tries to improve a core.
const DECISIONS_OF_TRY: usize = 256;
const DECISIONS_PER_CHECK: usize = 256;
/// What the solver holds for each literal of a clause, and for each conflict.
const BYTES_PER_LITERAL: usize = 24;
const BYTES_PER_CONFLICT: usize = 16;

/// A literal that costs its weight if it is false.
struct Assumption {
    literal: Lit,
    weight: u64,
    /// The totalizer that it bounds, and the most of its inputs that may be true.
    bound: Option<(usize, usize)>,
}

#[derive(Default)]
struct Stopper {
    decisions: Cell<usize>,
    most: usize,
    options: Options,
}

impl Callbacks for Stopper {
    fn stop(&self) -> bool {
        let decisions = self.decisions.get() + 1;
        let is_over =
            decisions > self.most || (decisions.is_multiple_of(DECISIONS_PER_CHECK) && self.options.check().is_err());
        self.decisions.set(if is_over { self.most + 1 } else { decisions });
        is_over
    }
}

pub(crate) enum Step {
    /// It needs more ticks.
    Paused,
    /// A solution. It is one of the lightest if it weighs [`Cores::lower_bound`].
    Model(Vec<bool>),
    /// All solutions are forbidden, or too heavy.
    Exhausted,
}

pub(crate) struct Cores {
    solver: Solver<Stopper>,
    variables: BasicVarManager,
    elements: usize,
    assumptions: Vec<Assumption>,
    totalizers: Vec<Totalizer>,
    /// Cores, with their weights, that get their totalizers once no others are found: disjoint cores come cheaply.
    waiting: Vec<(Vec<Lit>, u64)>,
    /// The latest core, and its assumptions that it was not yet tried without. Others must not wait for all those tries.
    shrinking: Option<(Vec<Lit>, IntoIter<Lit>)>,
    /// Lighter assumptions are left out for now.
    stratum: u64,
    lower_bound: u64,
    literals: usize,
}

impl Cores {
    pub(crate) fn new(sets: &Cover) -> Self {
        let unchosen = |(element, &weight)| Assumption { literal: Lit::negative(element), weight, bound: None };
        let mut cores = Self {
            solver: Solver::new(Default::default(), Stopper::default()),
            variables: BasicVarManager::from_next_free(Var::new(sets.elements() as u32)),
            elements: sets.elements(),
            assumptions: (0..).zip(&sets.weights).map(unchosen).collect(),
            totalizers: Vec::new(),
            waiting: Vec::new(),
            shrinking: None,
            stratum: sets.weights.iter().max().map_or(1, |heaviest| heaviest.div_ceil(2).max(1)),
            lower_bound: 0,
            literals: 0,
        };
        (0..sets.elements() as u32).for_each(|element| _ = cores.for_solver(Lit::positive(element)));
        sets.rows.iter().for_each(|&row| cores.add(sets.members_of(row).iter().copied().map(Lit::positive)));
        disjoint_cliques(sets).into_iter().for_each(|clique| cores.pay_for_clique(&clique));
        cores.assumptions.retain(|assumption| assumption.weight > 0);
        cores
    }

    /// All its elements but one are chosen. What is left to assume is that there is such a one.
    fn pay_for_clique(&mut self, clique: &[u32]) {
        let weight = clique.iter().map(|&element| self.assumptions[element as usize].weight).min().unwrap_or(0);
        clique.iter().for_each(|&element| self.assumptions[element as usize].weight -= weight);
        self.lower_bound += weight * (clique.len() as u64 - 1);
        let literal = self.variables.new_var().pos_lit();
        self.add(clique.iter().copied().map(Lit::negative).chain([!literal]));
        self.assumptions.push(Assumption { literal, weight, bound: None });
    }

    pub(crate) fn lower_bound(&self) -> u64 {
        self.lower_bound
    }

    pub(crate) fn bytes(&self) -> usize {
        BYTES_PER_LITERAL * self.literals + BYTES_PER_CONFLICT * self.solver.num_conflicts() as usize
    }

    /// Rules out the solutions that contain these elements.
    pub(crate) fn forbid(&mut self, elements: &[u32]) {
        self.add(elements.iter().copied().map(Lit::negative));
    }

    /// Only solutions lighter than `weight` are wanted from now on, so assumptions that cost too much must hold.
    /// As clauses they leave what the solver learns, which makes that far shorter.
    pub(crate) fn harden(&mut self, weight: u64) {
        if self.shrinking.is_none() {
            let gap = weight.saturating_sub(self.lower_bound);
            let hard: Vec<_> = self.assumptions.extract_if(.., |assumption| assumption.weight >= gap).collect();
            hard.into_iter().for_each(|assumption| self.add([assumption.literal]));
        }
    }

    /// Calls the solver once, for about `ticks` at most. Returns the ticks that it took too.
    pub(crate) fn step(&mut self, ticks: usize, options: &Options) -> Result<(Step, usize)> {
        let (before, per_propagation) = (self.solver.num_propagations(), self.ticks_per_propagation());
        self.solver.cb_mut().options = options.clone();
        // Passing over assumptions has its cost, even where the solver fails at the first.
        let passing = self.shrinking.as_ref().map_or(self.assumptions.len(), |(core, _)| core.len());
        let step = match self.shrinking.take() {
            Some((core, untried)) => self.shrink(core, untried).map(|()| Step::Paused),
            None => self.search(ticks / (PROPAGATIONS_PER_DECISION * per_propagation)),
        }?;
        Ok((step, 100 + passing + per_propagation * (self.solver.num_propagations() - before) as usize))
    }

    /// A propagation reads the long clauses that watch its variable, so it is slow where few variables have many.
    fn ticks_per_propagation(&self) -> usize {
        let beyond_pairs = self.literals.saturating_sub(2 * self.solver.num_clauses() as usize);
        TICKS_PER_PROPAGATION + beyond_pairs / LITERALS_PER_TICK / self.solver.num_vars().max(1) as usize
    }

    /// Looks for a core or a model.
    fn search(&mut self, decisions: usize) -> Result<Step> {
        let wanted = self.assumptions.iter().filter(|assumption| assumption.weight >= self.stratum);
        let verdict = self.solve(&Vec::from_iter(wanted.map(|assumption| assumption.literal)), decisions)?;
        if verdict == lbool::TRUE {
            self.assume_more()?;
            let model = &self.solver.get_model()[..self.elements];
            return Ok(Step::Model(model.iter().map(|&value| value == lbool::TRUE).collect()));
        } else if verdict == lbool::FALSE && self.solver.unsat_core().is_empty() {
            return Ok(Step::Exhausted);
        } else if verdict == lbool::FALSE {
            self.shrinking = Some((self.core(), self.core().into_iter()));
        }
        Ok(Step::Paused)
    }

    fn solve(&mut self, assumed: &[Lit], decisions: usize) -> Result<lbool> {
        let assumed: Vec<batsat::Lit> = assumed.iter().map(|&literal| self.for_solver(literal)).collect();
        let stopper = self.solver.cb_mut();
        (stopper.decisions, stopper.most) = (Cell::new(0), assumed.len() + decisions);
        let verdict = self.solver.solve_limited(&assumed);
        self.solver.cb_mut().options.check().map(|()| verdict)
    }

    /// The assumptions that the solver has just found to fail together, ascending.
    fn core(&self) -> Vec<Lit> {
        let failed = self.solver.unsat_core().iter().map(|literal| Lit::new(literal.var().idx(), literal.sign()));
        let mut failed: Vec<Lit> = failed.collect();
        failed.arrange();
        failed
    }

    /// Tries the core without one more of its assumptions, or else pays for it.
    fn shrink(&mut self, mut core: Vec<Lit>, mut untried: IntoIter<Lit>) -> Result<()> {
        let Some(tried) = untried.find(|literal| core.len() > 2 && core.binary_search(literal).is_ok()) else {
            return self.pay_for(core);
        };
        let others: Vec<Lit> = core.iter().copied().filter(|&literal| literal != tried).collect();
        if self.solve(&others, DECISIONS_OF_TRY)? == lbool::FALSE {
            core = Some(self.core()).filter(|smaller| !smaller.is_empty()).unwrap_or(others);
        }
        self.shrinking = Some((core, untried));
        Ok(())
    }

    fn pay_for(&mut self, failed: Vec<Lit>) -> Result<()> {
        let is_in_core =
            |assumption: &Assumption| assumption.weight > 0 && failed.binary_search(&assumption.literal).is_ok();
        let core: Vec<usize> =
            (0..self.assumptions.len()).filter(|&index| is_in_core(&self.assumptions[index])).collect();
        let paid = core.iter().map(|&index| self.assumptions[index].weight).min().unwrap_or(0);
        self.lower_bound += paid;
        for index in core {
            self.assumptions[index].weight -= paid;
            if let Some((totalizer, most)) = self.assumptions[index].bound {
                self.assume_at_most(totalizer, most + 1, paid)?;
            }
        }
        self.assumptions.retain(|assumption| assumption.weight > 0);
        let paid_for: Vec<Lit> = failed.into_iter().map(|literal| !literal).collect();
        match paid_for[..] {
            [only] => self.add([only]),
            _ => self.waiting.push((paid_for, paid)),
        }
        Ok(())
    }

    /// After a model: takes in the cores that wait, or else the next lighter assumptions.
    fn assume_more(&mut self) -> Result<()> {
        if self.waiting.is_empty() {
            let lighter =
                self.assumptions.iter().map(|assumption| assumption.weight).filter(|&weight| weight < self.stratum);
            self.stratum = lighter.max().map_or(1, |weight| weight.div_ceil(2).max(1));
        }
        for (inputs, weight) in std::mem::take(&mut self.waiting) {
            self.totalizers.push(inputs.into_iter().collect());
            self.assume_at_most(self.totalizers.len() - 1, 1, weight)?;
        }
        Ok(())
    }

    fn assume_at_most(&mut self, number: usize, most: usize, weight: u64) -> Result<()> {
        let bound = Some((number, most));
        // A new totalizer has no bound yet.
        if most > 1
            && let Some(known) = self.assumptions.iter_mut().find(|assumption| assumption.bound == bound)
        {
            known.weight += weight;
            return Ok(());
        }
        let (totalizer, mut clauses) = (&mut self.totalizers[number], Cnf::new());
        totalizer
            .encode_ub_change(most..=most, &mut clauses, &mut self.variables)
            .map_err(|_| Error::MemoryLimit(usize::MAX))?;
        let literals = totalizer.enforce_ub(most).expect("the bound has just been encoded");
        self.assumptions.extend(literals.into_iter().map(|literal| Assumption { literal, weight, bound }));
        clauses.into_iter().for_each(|clause| self.add(clause));
        Ok(())
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let mut clause: Vec<batsat::Lit> = clause.into_iter().map(|literal| self.for_solver(literal)).collect();
        self.literals += clause.len();
        self.solver.add_clause_reuse(&mut clause);
    }

    fn for_solver(&mut self, literal: Lit) -> batsat::Lit {
        batsat::Lit::new(self.solver.var_of_int(literal.vidx32()), literal.is_pos())
    }
}
