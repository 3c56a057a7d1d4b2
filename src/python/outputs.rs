//! The crate's results as Python dictionaries.

use pyo3::prelude::*;

use crate::{Component, Coupling, Cycle, Embedding, Link, Network, Stopped, Warning};

type Pair = (usize, isize);

fn pairs(components: Vec<Component>) -> Vec<Pair> {
    components.into_iter().map(|component| (component.variable, component.lag)).collect()
}

pub(super) fn messages(warnings: Vec<Warning>) -> Vec<String> {
    warnings.into_iter().map(|warning| warning.message).collect()
}

fn convert<T, U: From<T>>(items: Vec<T>) -> Vec<U> {
    items.into_iter().map(U::from).collect()
}

#[derive(IntoPyObject)]
struct CycleParts {
    candidates: Vec<Pair>,
    scores: Vec<f64>,
    winner: Pair,
    gain: f64,
    total: f64,
    pvalue: Option<f64>,
    accepted: bool,
}

impl From<Cycle> for CycleParts {
    fn from(cycle: Cycle) -> Self {
        let Cycle { candidates, scores, winner, gain, total, pvalue, accepted } = cycle;
        Self {
            candidates: pairs(candidates),
            scores,
            winner: (winner.variable, winner.lag),
            gain,
            total,
            pvalue,
            accepted,
        }
    }
}

#[derive(IntoPyObject)]
pub(super) struct EmbeddingParts {
    future: Vec<Pair>,
    components: Vec<Pair>,
    cycles: Vec<CycleParts>,
    stopped: &'static str,
    rows: usize,
    warnings: Vec<String>,
}

impl From<Embedding> for EmbeddingParts {
    fn from(embedding: Embedding) -> Self {
        Self {
            future: pairs(embedding.future),
            components: pairs(embedding.components),
            cycles: convert(embedding.cycles),
            stopped: match embedding.stopped {
                Stopped::Ratio => "ratio",
                Stopped::NotSignificant => "not_significant",
                Stopped::NoInformation => "no_information",
                Stopped::Fixed => "fixed",
                Stopped::MaxComponents => "max_components",
                Stopped::NoCandidates => "no_candidates",
                Stopped::Imposed => "imposed",
            },
            rows: embedding.rows,
            warnings: messages(embedding.warnings),
        }
    }
}

#[derive(IntoPyObject)]
pub(super) struct CouplingParts {
    embedding: EmbeddingParts,
    delays: Vec<usize>,
    r: f64,
    s: f64,
    information: f64,
    error: f64,
    reduced_error: f64,
    null_information: Vec<f64>,
    null_r: Vec<f64>,
    null_s: Vec<f64>,
}

impl From<Coupling> for CouplingParts {
    fn from(coupling: Coupling) -> Self {
        let Coupling { embedding, delays, r, s, information, error, reduced_error, test, .. } =
            coupling;
        let (null_information, null_r, null_s) =
            test.map(|test| (test.null_information, test.null_r, test.null_s)).unwrap_or_default();
        Self {
            embedding: embedding.into(),
            delays,
            r,
            s,
            information,
            error,
            reduced_error,
            null_information,
            null_r,
            null_s,
        }
    }
}

#[derive(IntoPyObject)]
struct LinkParts {
    source: usize,
    target: usize,
    delays: Vec<usize>,
    directed: bool,
    r: f64,
    information: f64,
    selection_pvalue: Option<f64>,
    pvalue: Option<f64>,
}

impl From<Link> for LinkParts {
    fn from(link: Link) -> Self {
        let Link { source, target, delays, directed, r, information, selection_pvalue, pvalue } =
            link;
        Self { source, target, delays, directed, r, information, selection_pvalue, pvalue }
    }
}

#[derive(IntoPyObject)]
pub(super) struct NetworkParts {
    links: Vec<LinkParts>,
    rejected: Vec<LinkParts>,
    embeddings: Vec<EmbeddingParts>,
    warnings: Vec<String>,
}

impl From<Network> for NetworkParts {
    fn from(network: Network) -> Self {
        let Network { links, rejected, embeddings, warnings, .. } = network;
        Self {
            links: convert(links),
            rejected: convert(rejected),
            embeddings: convert(embeddings),
            warnings: messages(warnings),
        }
    }
}
