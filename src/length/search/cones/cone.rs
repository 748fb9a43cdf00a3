//! Polyhedral cones, by the double description method of Motzkin and others.
//!
//! A cone is given by its lines and rays. The forms that are ≥ 0 on it make up the dual cone, whose
//! lines are its equations and whose rays are its facets. So one type and one algorithm serve for
//! both descriptions.

use dashu_int::IBig;
use fixedbitset::FixedBitSet;
use itertools::{Itertools, chain};

use super::vector::{Echelon, Vector};
use crate::length::allowance::{Limit, Meter};

/// All sums of multiples of the lines and of positive multiples of the rays.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Cone {
    pub lines: Vec<Vector>,
    pub rays: Vec<Vector>,
}

impl Cone {
    /// The dual in a space of this dimension. It has no spare line or ray, and equal cones have
    /// duals that are written alike.
    pub fn dual(&self, dimension: usize, meter: Meter) -> Result<Self, Limit> {
        meter.spend(dimension.saturating_pow(2) / 50)?;
        meter.hold(dimension.saturating_pow(2).saturating_mul(size_of::<IBig>()))?;
        let lines = (0..dimension).map(|place| Vector::unit(dimension, place)).collect();
        let mut dual = Description { lines, rays: Vec::new(), inequalities: 0, rank: 0, meter };
        for equation in &self.lines {
            dual.take_line_across(equation)?;
        }
        for inequality in &self.rays {
            dual.cut(inequality)?;
        }
        let span = Echelon::of(dual.lines);
        let rays = dual.rays.into_iter().map(|ray| span.reduced(ray.vector)).sorted().collect();
        Ok(Self { lines: span.into_basis(), rays })
    }

    /// The lines of the dual alone, which are much quicker to find.
    pub fn equations(&self, dimension: usize, meter: Meter) -> Result<Vec<Vector>, Limit> {
        let span = Self { lines: chain!(&self.lines, &self.rays).cloned().collect(), rays: vec![] };
        Ok(span.dual(dimension, meter)?.lines)
    }

    /// Rays that give the same cone without lines.
    pub fn generators(&self) -> impl Iterator<Item = Vector> {
        chain!(&self.rays, &self.lines).cloned().chain(self.lines.iter().map(Vector::negated))
    }

    /// Whether `form` is ≥ 0 on all of the cone.
    pub fn satisfies(&self, form: &Vector) -> bool {
        self.lines.iter().all(|line| form.dot(line).is_zero())
            && self.rays.iter().all(|ray| form.dot(ray) >= IBig::ZERO)
    }

    /// The image under a linear map.
    pub fn mapped(&self, map: impl Fn(&Vector) -> Vector) -> Self {
        let images = |vectors: &[Vector]| {
            vectors.iter().map(|it| map(it).primitive()).filter(|it| !it.is_zero()).collect()
        };
        Self { lines: images(&self.lines), rays: images(&self.rays) }
    }

    /// The least cone that holds all of these. Its short rays come first, which keeps the numbers
    /// small while its dual is made.
    pub fn hull<'a>(cones: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let lines = cones.clone().flat_map(|it| &it.lines).sorted().dedup().cloned().collect();
        let rays = cones.flat_map(|it| &it.rays).sorted().dedup();
        Self { lines, rays: rays.sorted_by_cached_key(|it| it.height()).cloned().collect() }
    }

    /// The number of lines and rays.
    pub fn size(&self) -> usize {
        self.lines.len() + self.rays.len()
    }

    pub fn bytes(&self) -> usize {
        chain!(&self.lines, &self.rays).map(|it| it.bytes(1)).sum()
    }
}

struct Ray {
    vector: Vector,
    /// The inequalities that hold with equality on it.
    tight: FixedBitSet,
}

/// What is left of the whole space after some constraints.
struct Description<'a> {
    lines: Vec<Vector>,
    rays: Vec<Ray>,
    /// How many inequalities have cut something off.
    inequalities: usize,
    /// The dimension of the cone without its lines.
    rank: usize,
    meter: Meter<'a>,
}

impl Description<'_> {
    /// Takes out a line on which `form` is not 0, and moves all else along it to where `form` is 0.
    /// Gives the half of the line on which `form` is positive.
    fn take_line_across(&mut self, form: &Vector) -> Result<Option<Vector>, Limit> {
        self.meter.spend(form.steps(self.lines.len()))?;
        let Some(place) = self.lines.iter().position(|line| !form.dot(line).is_zero()) else {
            return Ok(None);
        };
        let line = self.lines.remove(place);
        self.meter.spend(line.steps(3 * (self.lines.len() + self.rays.len())))?;
        let half = if form.dot(&line) < IBig::ZERO { line.negated() } else { line };
        let at_half = form.dot(&half);
        for vector in chain!(&mut self.lines, self.rays.iter_mut().map(|ray| &mut ray.vector)) {
            let own = form.dot(vector);
            if !own.is_zero() {
                *vector = vector.cancelled(&own, &half, &at_half);
            }
        }
        Ok(Some(half))
    }

    /// Keeps the part on which `form` is ≥ 0.
    fn cut(&mut self, form: &Vector) -> Result<(), Limit> {
        let number = self.inequalities;
        if let Some(vector) = self.take_line_across(form)? {
            self.rays.iter_mut().for_each(|ray| ray.tight.grow_and_insert(number));
            self.rays.push(Ray { vector, tight: (0..number).collect() });
            self.inequalities += 1;
            self.rank += 1;
            return Ok(());
        }
        self.meter.spend(form.steps(self.rays.len()))?;
        let values = self.rays.iter().map(|ray| form.dot(&ray.vector)).collect_vec();
        if values.iter().all(|value| *value >= IBig::ZERO) {
            return Ok(());
        }
        let crossings = self.crossings(&values)?;
        let old = std::mem::replace(&mut self.rays, crossings);
        for (mut ray, value) in old.into_iter().zip(values).filter(|(_, it)| *it >= IBig::ZERO) {
            if value.is_zero() {
                ray.tight.grow_and_insert(number);
            }
            self.rays.push(ray);
        }
        self.inequalities += 1;
        Ok(())
    }

    /// The rays at which a form that has these `values` on the rays is 0 between two neighbours.
    fn crossings(&self, values: &[IBig]) -> Result<Vec<Ray>, Limit> {
        let rays = || self.rays.iter().zip(values);
        let outside = rays().filter(|(_, value)| **value < IBig::ZERO).collect_vec();
        let mut found = Vec::new();
        for (inner, at_inner) in rays().filter(|(_, value)| **value > IBig::ZERO) {
            self.meter.spend(1 + outside.len() / 50)?;
            for (outer, at_outer) in &outside {
                if let Some(mut tight) = self.face_between(inner, outer)? {
                    self.meter.spend(inner.vector.steps(4))?;
                    self.meter.hold(inner.vector.bytes(self.rays.len() + found.len()))?;
                    tight.grow_and_insert(self.inequalities);
                    let vector = outer.vector.cancelled(at_outer, &inner.vector, at_inner);
                    found.push(Ray { vector, tight });
                }
            }
        }
        Ok(found)
    }

    /// The inequalities that are tight on both rays, if no third ray lies on that face.
    fn face_between(&self, one: &Ray, other: &Ray) -> Result<Option<FixedBitSet>, Limit> {
        if one.tight.intersection_count(&other.tight) + 2 < self.rank {
            return Ok(None);
        }
        self.meter.spend(self.rays.len() / 100)?;
        let tight = &one.tight & &other.tight;
        let is_edge = self.rays.iter().filter(|ray| tight.is_subset(&ray.tight)).nth(2).is_none();
        Ok(is_edge.then_some(tight))
    }
}
