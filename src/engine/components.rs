//! Strongly connected components, by Tarjan's method.
//!
//! petgraph's version recurses, so a long path overflows the stack, and it needs the graph built
//! anew for each call. This one takes neighbours from a function and keeps its buffers.

const UNSEEN: usize = usize::MAX;
const DONE: usize = usize::MAX - 1;

/// The components that the latest search found. Each has edges only to itself and earlier ones.
pub struct Components {
    /// The nodes, component after component.
    members: Vec<usize>,
    ends: Vec<usize>,
    /// For a node on `open`, the least place in `open` that it is known to reach.
    low: Vec<usize>,
    open: Vec<usize>,
}

impl Components {
    /// Room for searches among the nodes below `size`.
    pub fn new(size: usize) -> Self {
        Self { members: Vec::new(), ends: Vec::new(), low: vec![UNSEEN; size], open: Vec::new() }
    }

    /// Finds the components that `roots` reach along `next`, in time linear in their size.
    pub fn search<N: Iterator<Item = usize>>(
        &mut self,
        roots: impl IntoIterator<Item = usize>,
        next: impl Fn(usize) -> N,
    ) {
        self.members.drain(..).for_each(|node| self.low[node] = UNSEEN);
        self.ends.clear();
        let mut path: Vec<(usize, usize, N)> = Vec::new();
        for root in roots {
            let mut entering = Some(root).filter(|&root| self.low[root] == UNSEEN);
            loop {
                if let Some(node) = entering.take() {
                    self.low[node] = self.open.len();
                    path.push((node, self.open.len(), next(node)));
                    self.open.push(node);
                }
                let Some((node, place, neighbours)) = path.last_mut() else { break };
                let (node, place) = (*node, *place);
                match neighbours.next() {
                    Some(to) if self.low[to] == UNSEEN => entering = Some(to),
                    Some(to) => self.low[node] = self.low[node].min(self.low[to]),
                    None if self.low[node] == place => {
                        self.open[place..].iter().for_each(|&member| self.low[member] = DONE);
                        self.members.extend(self.open.drain(place..));
                        self.ends.push(self.members.len());
                        path.pop();
                    }
                    None => {
                        path.pop();
                        if let Some(&(parent, ..)) = path.last() {
                            self.low[parent] = self.low[parent].min(self.low[node]);
                        }
                    }
                }
            }
        }
    }

    /// The number of components.
    #[inline]
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// The nodes, component after component.
    #[inline]
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// The nodes of one component.
    #[inline]
    pub fn get(&self, index: usize) -> &[usize] {
        &self.members[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    /// Sorts the nodes within each component.
    pub fn sort(&mut self) {
        let mut start = 0;
        for &end in &self.ends {
            self.members[start..end].sort_unstable();
            start = end;
        }
    }
}
