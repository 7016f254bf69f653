use crate::geometry::Point;

/// A disc that holds nodes or smaller clusters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cluster {
    /// A later cluster, or this one itself if it is outermost.
    pub parent: u32,
    pub center: Point,
    pub radius: f64,
}

/// The nested discs of the `cores` layout, from which its edge bends follow. All nodes lie equally deep.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Clusters {
    /// For each node, its innermost cluster.
    pub of_node: Vec<u32>,
    pub all: Vec<Cluster>,
}

impl Clusters {
    /// Where an edge crosses the border of each cluster that holds one of its ends but not the other.
    pub fn bends(&self, source: u32, target: u32) -> Vec<Point> {
        let (Some(&(mut a)), Some(&(mut b))) = (self.of_node.get(source as usize), self.of_node.get(target as usize))
        else {
            return Vec::new();
        };
        let mut pairs = Vec::new();
        while a != b {
            let (from, to) = (self.all[a as usize], self.all[b as usize]);
            pairs.push([from, to]);
            if from.parent == a || to.parent == b {
                break;
            }
            (a, b) = (from.parent, to.parent);
        }
        let Some(&outermost) = pairs.last() else { return Vec::new() };
        // The outermost bends face each other, and each inner one faces the bend outside it.
        let inward = |side: usize| {
            pairs.iter().rev().map(move |pair| pair[side]).filter(|cluster| cluster.radius > 0.0).scan(
                outermost[1 - side].center,
                |toward, cluster| {
                    *toward = cluster.center + (*toward - cluster.center).unit() * cluster.radius;
                    Some(*toward)
                },
            )
        };
        let mut bends: Vec<Point> = inward(0).collect();
        bends.reverse();
        bends.extend(inward(1));
        bends
    }
}
