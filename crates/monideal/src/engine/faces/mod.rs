//! The minimal non-faces of a complex with many vertices and small facets, whose complements would be nearly full.
//!
//! The vertices are numbered from the rarest, and the root has a child for each. The minimal non-faces whose first
//! vertex is u are u with a minimal non-face T of the link of u, where T is a face of the complex. Most are pairs:
//! u with a later vertex that is no neighbour. The others come from smallest-edge branching in the link, on bit sets
//! over the few facets of u: a node is a face, and its children add a vertex outside one facet that contains it.

mod complex;

use super::output::Output;
use super::{Method, Tree, weight_after_barring};
use crate::simd::Detected;
use crate::storage::bits::{self, all_members, prefix_word};
use crate::storage::matrix::Matrix;
use complex::Complex;

/// Complements that are at most this many times the size of their facets are built, and searched like any sets.
/// That decides the fingerprint of a search, so it must stay as it is.
const LARGEST_GROWTH: usize = 8;

pub(crate) fn has_small_facets(facets: &Matrix) -> bool {
    facets.len() * facets.columns > (LARGEST_GROWTH + 1) * facets.entries.len()
}

pub(crate) fn complements(facets: &Matrix) -> Matrix {
    let (mut complements, mut outside) = (Matrix::new(facets.columns), Vec::new());
    for facet in facets.rows() {
        outside.clear();
        outside.resize(facets.columns, 1);
        facet.iter().for_each(|vertex| outside[vertex.column()] = 0);
        complements.push_dense(&outside);
    }
    complements
}

/// There is at least one facet. Only non-faces with at most `most` vertices are found.
pub(crate) fn method(facets: &Matrix, most: usize) -> Box<dyn Method> {
    Box::new(NonFaces { complex: Complex::new(facets), most })
}

struct NonFaces {
    complex: Complex,
    most: usize,
}

impl Method for NonFaces {
    fn root(&self, _: Detected) -> Box<dyn Tree + '_> {
        let (complex, most) = (&self.complex, self.most);
        let (row, link) = (vec![0; complex.vertices().div_ceil(64)], Link::default());
        Box::new(Cursor {
            complex,
            most,
            row,
            face: Vec::new(),
            link,
            nodes: Vec::new(),
            places: vec![NOWHERE; complex.vertices()],
        })
    }
}

const NOWHERE: u32 = u32::MAX;

/// The later neighbours of a vertex, and for each the set of the vertex's facets that have it.
#[derive(Default)]
struct Link {
    neighbours: Vec<u32>,
    words: usize,
    facets: Vec<u64>,
}

impl Link {
    fn facets_of(&self, place: u32) -> &[u64] {
        &self.facets[place as usize * self.words..][..self.words]
    }
}

/// A face in the link of its first vertex.
#[derive(Default)]
struct Node {
    /// The facets that contain it. Then, for each vertex but the first, its witnesses: the facets that lack it alone.
    sets: Vec<u64>,
    /// As places among the neighbours: the vertices that may yet join, other than those of the children.
    candidates: Vec<u32>,
    children: Vec<u32>,
}

struct Cursor<'a> {
    complex: &'a Complex,
    most: usize,
    /// The current face, as bits by column and as vertices.
    row: Vec<u64>,
    face: Vec<u32>,
    link: Link,
    /// One for each vertex of the face. Those after them are kept for their memory.
    nodes: Vec<Node>,
    /// Scratch space: the place of each vertex among the neighbours.
    places: Vec<u32>,
}

fn meets(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

impl Cursor<'_> {
    fn emit_with(&self, vertex: u32, out: &mut Output) {
        bits::insert(out.push(&self.row, self.row.len()), self.complex.column(vertex));
    }

    /// Builds the link of the first vertex, and emits that vertex with each later one that is no neighbour.
    fn open_link(&mut self, out: &mut Output) {
        let (complex, first, link) = (self.complex, self.face[0], &mut self.link);
        let facets = complex.facets_of(first);
        link.words = facets.len().div_ceil(64);
        link.neighbours.clear();
        link.facets.clear();
        for (number, facet) in facets.iter().enumerate() {
            for vertex in complex.facet(facet.column).iter().rev().take_while(|vertex| vertex.column > first) {
                if self.places[vertex.column()] == NOWHERE {
                    self.places[vertex.column()] = link.neighbours.len() as u32;
                    link.neighbours.push(vertex.column);
                    link.facets.resize(link.facets.len() + link.words, 0);
                }
                bits::insert(&mut link.facets[self.places[vertex.column()] as usize * link.words..], number);
            }
        }
        let node = &mut self.nodes[0];
        node.sets = (0..link.words).map(|word| prefix_word(facets.len(), word)).collect();
        node.candidates = (0..link.neighbours.len() as u32).collect();
        for vertex in first + 1..complex.vertices() as u32 {
            if std::mem::replace(&mut self.places[vertex as usize], NOWHERE) == NOWHERE {
                self.emit_with(vertex, out);
            }
        }
    }

    /// Of the first few facets that contain the face, the one with the most vertices: it leaves the fewest outside.
    fn branching_facet(&self, containing: &[u64]) -> usize {
        let facets = self.complex.facets_of(self.face[0]);
        all_members(containing)
            .take(64)
            .max_by_key(|&number| self.complex.facet(facets[number].column).len())
            .unwrap_or(0)
    }

    fn branch_out(&mut self, out: &mut Output) -> u32 {
        let (depth, link) = (self.face.len() - 1, &self.link);
        let mut node = std::mem::take(&mut self.nodes[depth]);
        let (containing, witnesses) = node.sets.split_at(link.words);
        let facet = self.branching_facet(containing);
        out.charge(node.candidates.len() * (1 + node.sets.len() / 8));
        node.children.clear();
        node.candidates.retain(|&place| {
            let (vertex, facets) = (link.neighbours[place as usize], link.facets_of(place));
            if bits::contains(facets, facet) {
                return true;
            } else if !witnesses.chunks(link.words).all(|witnesses| meets(witnesses, facets)) {
                return false;
            }
            if meets(containing, facets) {
                node.children.extend((self.face.len() + 1 < self.most).then_some(place));
            } else if self.complex.is_face(&self.face[1..], vertex, out) {
                self.emit_with(vertex, out);
            }
            false
        });
        self.nodes[depth] = node;
        self.nodes[depth].children.len() as u32
    }
}

impl Tree for Cursor<'_> {
    fn expand(&mut self, out: &mut Output) -> u32 {
        match self.face[..] {
            [] => return if self.most > 0 { self.complex.vertices() as u32 } else { 0 },
            [first] if self.complex.facets_of(first).is_empty() => {
                out.push(&self.row, self.row.len());
                return 0;
            }
            [_] if self.most == 1 => return 0,
            [_] => self.open_link(out),
            _ => {}
        }
        self.branch_out(out)
    }

    fn descend(&mut self, child: u32) {
        let depth = self.face.len();
        self.nodes.resize_with(self.nodes.len().max(depth + 1), Node::default);
        let mut vertex = child;
        if let [.., parent, node] = &mut self.nodes[..=depth] {
            let (link, place) = (&self.link, parent.children[child as usize]);
            let facets = link.facets_of(place);
            vertex = link.neighbours[place as usize];
            node.sets.clear();
            node.sets.extend(parent.sets.iter().zip(facets.iter().cycle()).map(|(set, having)| set & having));
            node.sets.extend(parent.sets.iter().zip(facets).map(|(containing, having)| containing & !having));
            // Each child bars its earlier siblings.
            let unbarred = parent.candidates.iter().chain(&parent.children[child as usize + 1..]);
            node.candidates.clear();
            node.candidates
                .extend(unbarred.filter(|&&other| self.complex.may_be_edge(vertex, link.neighbours[other as usize])));
        }
        self.face.push(vertex);
        bits::insert(&mut self.row, self.complex.column(vertex));
    }

    fn ascend(&mut self) {
        self.face.pop().into_iter().for_each(|vertex| bits::remove(&mut self.row, self.complex.column(vertex)));
    }

    fn weight(&self, child: u32) -> f64 {
        if self.face.is_empty() {
            (self.complex.vertices() - child as usize) as f64
        } else {
            weight_after_barring(child)
        }
    }
}
