//! Everything that decides a verdict, in reading order. docs/trust.md is the guide.
//!
//! This code uses nothing outside its folder. Where it needs a search, it asks its caller through
//! `searches`, and verifies whatever comes back.

#[macro_use]
pub mod failure;

pub mod acceptance;
pub mod alphabet;
pub mod automata;
pub mod bdd;
pub mod buchi;
pub mod certificate;
pub mod class;
pub mod comparison;
pub mod conditions;
pub mod dimacs;
pub mod directory;
pub mod emerson_lei;
pub mod formats;
pub mod formula;
pub mod graph;
pub mod inclusion;
pub mod kernel;
pub mod limits;
pub mod ltl;
pub mod manifest;
pub mod membership;
pub mod original;
pub mod pieces;
pub mod report;
pub mod rotation;
pub mod searches;
pub mod shape;
pub mod source;
pub mod statement;
pub mod stop;
pub mod subject;
pub mod symbols;
pub mod unfolding;
pub mod words;

// Here because only the trusted part can make a kernel or ask it for its verdict.
#[cfg(test)]
#[path = "../tests/kernel.rs"]
mod kernel_tests;
