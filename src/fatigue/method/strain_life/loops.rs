//! The damage of the loops of one pass, and a table of them that stays small however long the load is.

use crate::fatigue::strain::{LifeCurve, Loop, MeanStressRule, StrainCurve};
use crate::fatigue::working::Column;
use crate::fatigue::{Measure, Stress};
use std::collections::BTreeMap;

/// The method does not hold for a loop with a shorter life.
pub(super) const LOW_CYCLE_LIFE: f64 = 100.0;
/// One reversal, which is where the strain-life curve starts.
pub(super) const SHORTEST_LIFE: f64 = 0.5;
/// The slope of a cautious S-N line below the lowest stress that was tested.
const CAUTIOUS_SLOPE: f64 = 3.0;
/// Beyond this many rows, similar loops share one.
pub(super) const MOST_ROWS: usize = 2000;
/// Dropping these low bits of a strain range leaves eight classes to the octave.
const CLASS_BITS: u32 = 49;
/// All smaller strain ranges are of one class.
const LEAST_CLASS: f64 = 1e-5;
/// There are this many classes of mean stress up to the fatigue strength coefficient.
const MEAN_CLASSES: f64 = 25.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Detail {
    Damage,
    /// Also the table, and the sums that the limits of scope need.
    Loops,
}

#[derive(Clone, Copy)]
pub(super) struct Counted {
    pub found: Loop,
    pub life: f64,
    pub count: f64,
    /// The stated part of the load that its damage is put down to.
    pub part: Option<usize>,
}

/// Equal loops, or a class of similar ones and the worst of them.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub worst: Loop,
    /// The life of `worst`.
    pub shortest: f64,
    pub count: f64,
    pub damage: f64,
}

impl Row {
    /// The life that gives the row's damage.
    pub fn life(&self) -> f64 {
        if self.damage.is_normal() { self.count / self.damage } else { self.shortest }
    }

    /// Of two loops that do no damage, the wider is the worse.
    fn is_worse_than(&self, other: &Self) -> bool {
        (self.shortest, -self.worst.range.strain) < (other.shortest, -other.worst.range.strain)
    }

    fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.damage += other.damage;
        if other.is_worse_than(self) {
            self.worst = other.worst;
            self.shortest = other.shortest;
        }
    }
}

pub(super) struct LoopTable {
    /// In the order in which they close, or by rising range once they are grouped.
    pub rows: Vec<Row>,
    pub is_grouped: bool,
    classes: BTreeMap<(u64, i64), Row>,
    mean_class: f64,
}

impl LoopTable {
    fn add(&mut self, row: Row) {
        if !self.is_grouped && self.rows.len() == MOST_ROWS {
            self.is_grouped = true;
            std::mem::take(&mut self.rows).into_iter().for_each(|earlier| self.add(earlier));
        }
        if self.is_grouped {
            let range = row.worst.range.strain.max(LEAST_CLASS).to_bits() >> CLASS_BITS;
            let mean = (row.worst.mean().0 / self.mean_class).round() as i64;
            self.classes.entry((range, mean)).and_modify(|class| class.merge(row)).or_insert(row);
        } else {
            self.rows.push(row);
        }
    }
}

pub(super) fn columns(rows: &[Row]) -> Vec<Column> {
    let stresses = |name, of: fn(&Loop) -> Stress| Column {
        name,
        unit: Stress::unit(),
        values: rows.iter().map(|row| of(&row.worst).0).collect(),
    };
    vec![
        Column::new("strain_range", rows.iter().map(|row| row.worst.range.strain)),
        stresses("max", Loop::max),
        stresses("mean", Loop::mean),
        Column::new("count", rows.iter().map(|row| row.count)),
        Column::new("life", rows.iter().map(Row::life)),
    ]
}

/// Where the tests of a fitted curve end.
#[derive(Clone, Copy)]
struct Untested {
    /// The life on the curve at the lowest tested strain.
    from: f64,
    /// Beyond it, a cautious life goes as the curve's to this power.
    exponent: f64,
}

pub(super) struct Tally {
    pub damage: f64,
    /// The loop of the shortest life.
    pub worst: Option<Row>,
    pub table: LoopTable,
    pub by_part: Vec<f64>,
    /// The damage of the loops with a life under [`LOW_CYCLE_LIFE`].
    pub low_cycle_damage: f64,
    /// The damage with a cautious slope below the tests of a fitted curve.
    pub cautious_damage: f64,
    /// The cycles to which the mean stress rule gives no damage at all.
    pub ignored: f64,
    life_curve: LifeCurve,
    untested: Option<Untested>,
    detail: Detail,
}

impl Tally {
    pub fn new(curve: &StrainCurve, rule: MeanStressRule, detail: Detail) -> Self {
        let constants = curve.constants;
        let lowest_tested = curve.tests().iter().map(|test| test.strain_amplitude).reduce(f64::min);
        let untested = lowest_tested.map(|amplitude| Untested {
            from: LifeCurve::new(constants, MeanStressRule::Morrow).life(amplitude, Stress(0.0), Stress(0.0)),
            exponent: (-CAUTIOUS_SLOPE * constants.b).min(1.0),
        });
        let mean_class = constants.strength.0 / MEAN_CLASSES;
        Self {
            damage: 0.0,
            worst: None,
            table: LoopTable { rows: Vec::new(), is_grouped: false, classes: BTreeMap::new(), mean_class },
            by_part: Vec::new(),
            low_cycle_damage: 0.0,
            cautious_damage: 0.0,
            ignored: 0.0,
            life_curve: LifeCurve::new(constants, rule),
            untested,
            detail,
        }
    }

    #[inline]
    pub fn add(&mut self, counted: Counted) {
        let life = counted.life;
        let row = Row { worst: counted.found, shortest: life, count: counted.count, damage: counted.count / life };
        if self.worst.as_ref().is_none_or(|worst| row.is_worse_than(worst)) {
            self.worst = Some(row);
        }
        self.add_damage(&counted, life);
        if self.detail == Detail::Loops {
            self.table.add(row);
        }
    }

    /// For the tail of a random load, which does damage but is not expected to occur. Its strains have no bound, so
    /// no life is taken as under one reversal.
    pub fn add_rare(&mut self, counted: Counted) {
        self.add_damage(&counted, counted.life.max(SHORTEST_LIFE));
    }

    #[inline]
    fn add_damage(&mut self, &Counted { ref found, count, part, .. }: &Counted, life: f64) {
        let damage = count / life;
        self.damage += damage;
        if self.detail == Detail::Damage {
            return;
        }
        if life < LOW_CYCLE_LIFE {
            self.low_cycle_damage += damage;
        }
        if self.life_curve.ignores(found.max()) {
            self.ignored += count;
        }
        self.cautious_damage += match self.untested {
            Some(Untested { from, exponent }) if life > from => count / (from * (life / from).powf(exponent)),
            _ => damage,
        };
        if let Some(part) = part {
            self.by_part.resize(self.by_part.len().max(part + 1), 0.0);
            self.by_part[part] += damage;
        }
    }

    pub fn finished(mut self) -> Self {
        self.table.rows.extend(std::mem::take(&mut self.table.classes).into_values());
        self.table.rows.shrink_to_fit();
        self
    }

    /// At most `most` rows, from the most damaging down.
    pub fn most_damaging(&self, most: usize) -> Vec<Row> {
        let mut rows = self.table.rows.clone();
        rows.sort_by(|a, b| b.damage.total_cmp(&a.damage).then(b.worst.range.strain.total_cmp(&a.worst.range.strain)));
        rows.truncate(most);
        rows
    }
}
