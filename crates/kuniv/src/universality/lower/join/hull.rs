//! Lower convex hulls of costs that fall with the count.

/// A cost is below 2³¹ and, with two or more letters, a count is below 2³⁰. So levels fit 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    pub(super) count: u32,
    pub(super) cost: u32,
}

impl std::ops::Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { count: self.count + other.count, cost: self.cost + other.cost }
    }
}

/// The cost falls by `drop` over `run` counts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slope {
    pub(super) drop: i64,
    pub(super) run: i64,
}

impl Slope {
    #[inline(always)]
    pub(super) fn between(from: Point, to: Point) -> Self {
        Self {
            drop: i64::from(from.cost) - i64::from(to.cost),
            run: i64::from(to.count) - i64::from(from.count),
        }
    }

    #[inline(always)]
    pub(super) fn is_steeper_than(self, other: Self) -> bool {
        self.drop * other.run > other.drop * self.run
    }

    /// A number that is the same all along a line of this slope, and grows by `run` for each
    /// deletion above it. The level of a sum of points is the sum of their levels.
    #[inline(always)]
    pub(super) fn level(self, count: usize, cost: u32) -> i64 {
        self.run * i64::from(cost) + self.drop * count as i64
    }

    #[inline(always)]
    pub(super) fn level_of(self, point: Point) -> i64 {
        self.level(point.count as usize, point.cost)
    }
}

/// Adds a point, of no lower count than those before it, to the corners of a hull.
#[inline(always)]
pub(super) fn push(corners: &mut Vec<Point>, point: Point) {
    if corners.last().is_some_and(|last| last.cost <= point.cost) {
        return;
    }
    while let [.., before, last] = corners[..]
        && !Slope::between(before, last).is_steeper_than(Slope::between(last, point))
    {
        corners.pop();
    }
    corners.push(point);
}

/// The corners of the hull of two lists of points, each in order of count.
pub(super) fn union(first: &[Point], second: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut corners = Vec::with_capacity(first.len().max(second.size_hint().0) + 8);
    let mut first = first.iter().copied().peekable();
    for point in second {
        while let Some(earlier) = first.next_if(|&earlier| earlier <= point) {
            push(&mut corners, earlier);
        }
        push(&mut corners, point);
    }
    first.for_each(|point| push(&mut corners, point));
    corners
}

/// A corner of each of two hulls.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    pub(super) left: Point,
    pub(super) right: Point,
}

impl Split {
    #[inline(always)]
    pub(super) fn sum(self) -> Point {
        self.left + self.right
    }
}

/// Walks along two hulls, always by the steeper of their next edges. The sums on the way are the
/// corners of the hull of all sums of their points.
pub(super) fn merge(left: &[Point], right: &[Point]) -> Vec<Split> {
    let edge = |corners: &[Point], at: usize| match corners.get(at + 1) {
        Some(&next) => Slope::between(corners[at], next),
        // Every real edge is steeper than this.
        None => Slope { drop: 0, run: 1 },
    };
    let mut at_left = 0;
    let splits = (0..left.len() + right.len() - 1).map(|steps| {
        let at_right = steps - at_left;
        let split = Split { left: left[at_left], right: right[at_right] };
        at_left += usize::from(edge(left, at_left).is_steeper_than(edge(right, at_right)));
        split
    });
    splits.collect()
}

/// The first and last count at which a hull is at most `slack` levels above the line that touches
/// it at the corner `touch`.
pub(super) fn near_line(corners: &[Point], slope: Slope, touch: Point, slack: i64) -> [usize; 2] {
    let ceiling = slope.level_of(touch) + slack;
    let is_low = |corner: &Point| slope.level_of(*corner) <= ceiling;
    // The levels fall up to the corner that touches the line, and rise after it.
    let from = corners.partition_point(|corner| corner.count < touch.count && !is_low(corner));
    let to = corners.partition_point(|corner| corner.count <= touch.count || is_low(corner)) - 1;
    let overhang = |low: Point, high: Option<&Point>| {
        high.map_or(0, |&high| {
            let room = (ceiling - slope.level_of(low)) as u128;
            let rise = (slope.level_of(high) - slope.level_of(low)) as u128;
            (room * u128::from(low.count.abs_diff(high.count)) / rise) as usize
        })
    };
    [
        corners[from].count as usize - overhang(corners[from], corners[..from].last()),
        corners[to].count as usize + overhang(corners[to], corners.get(to + 1)),
    ]
}
