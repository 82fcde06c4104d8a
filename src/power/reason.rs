//! Proofs that a polynomial is not an r-th power.

use std::fmt;

use rug::Integer;

use crate::poly::{Poly, Var};

/// Numbers and polynomials longer than this are shortened in messages.
const SHOWN: usize = 60;

/// Why a polynomial is not an `r`-th power.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// `r` does not divide an exponent that it has to divide.
    #[error("r must divide {}, {role} {var}", brief(.exponent))]
    Exponent {
        /// Which exponent, as in "the degree in".
        role: &'static str,
        /// The variable.
        var: Var,
        /// The exponent.
        exponent: Integer,
    },
    /// `r` has to divide the degrees and valuations, so also their greatest common divisor.
    #[error("r must divide {}, the gcd of the degrees and the extreme exponents", brief(.0))]
    Gcd(Integer),
    /// In characteristic p, a `p^k`-th power has only multiples of `p^k` as exponents.
    #[error("in characteristic p every exponent would be a multiple of {}", brief(.0))]
    Frobenius(Integer),
    /// A scalar that has to be an `r`-th power is not.
    #[error("the {role}, {}, is not an r-th power", brief(.value))]
    Scalar {
        /// Which scalar, as in "leading coefficient".
        role: &'static str,
        /// The scalar.
        value: Poly,
    },
    /// Schinzel's bound: in characteristic zero or above the degree, a power has over `r` terms.
    #[error("an r-th power has more than r terms, and this has {0}")]
    TooFewTerms(usize),
    /// The paper's bound on `r` by the size of the coefficients.
    #[error("the size of the coefficients allows no r above {0}")]
    SmallNorm(u64),
    /// In characteristic p, the digits of the exponents bound the part of `r` that is prime to p.
    #[error("the digits of its exponents in base p allow no r above {0}, but for factors of p")]
    Digits(u64),
    /// A value is not an `r`-th power.
    #[error("{0}")]
    Witness(Witness),
    /// The first terms of a polynomial fix its root, and that one is not a root.
    #[error("its extreme terms leave one candidate for the root, and that fails")]
    Candidate,
    /// The multiplicities of the factors of an `r`-th power are multiples of `r`.
    #[error("r must divide {multiplicity}, the multiplicity of a factor modulo {}", brief(.prime))]
    Multiplicity {
        /// The multiplicity.
        multiplicity: usize,
        /// The characteristic in which the factor was found.
        prime: Integer,
    },
    /// The value at a complex root of unity of this prime order is not that of an `r`-th power.
    #[error("its value at a primitive root of unity of order {0} is not that of an r-th power")]
    Cyclotomic(u64),
    /// The image in one variable is not an `r`-th power.
    #[error("after Kronecker substitution, {0}")]
    Kronecker(Box<Reason>),
}

impl Reason {
    /// A word for the kind of proof, for programs.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Exponent { .. } | Self::Gcd(_) => "exponent",
            Self::Frobenius(_) => "frobenius",
            Self::Scalar { .. } => "coefficient",
            Self::TooFewTerms(_) => "terms",
            Self::SmallNorm(_) => "norm",
            Self::Digits(_) => "digits",
            Self::Witness(_) => "witness",
            Self::Candidate => "candidate",
            Self::Multiplicity { .. } => "multiplicity",
            Self::Cyclotomic(_) => "cyclotomic",
            Self::Kronecker(_) => "kronecker",
        }
    }
}

/// A point of a finite field where a polynomial's value is not an `r`-th power.
///
/// It speaks of the polynomial made primitive over Q, or monic over a finite field. That differs
/// by an `r`-th power from the one given, if the filters passed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Witness {
    /// The characteristic of the field.
    pub prime: Integer,
    /// Where the point lies in an extension of the polynomial's own field, or of F_p if that is Q:
    /// its modulus, in a new variable, lifted to integer coefficients.
    pub modulus: Option<Poly>,
    /// The value of each variable, lifted likewise.
    pub point: Vec<(Var, Poly)>,
}

impl fmt::Display for Witness {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let point: Vec<_> =
            self.point.iter().map(|(var, value)| format!("{var} = {}", brief(value))).collect();
        write!(
            out,
            "its value at {} is not an r-th power modulo {}",
            point.join(", "),
            brief(&self.prime)
        )?;
        self.modulus.as_ref().map_or(Ok(()), |modulus| write!(out, " and {}", brief(modulus)))
    }
}

/// The text of `value`, with its middle left out if it is long.
pub(crate) fn brief(value: &impl fmt::Display) -> String {
    let text: Vec<char> = value.to_string().chars().collect();
    if text.len() <= SHOWN {
        return text.into_iter().collect();
    }
    text[..SHOWN / 2].iter().chain(&['.'; 3]).chain(&text[text.len() - SHOWN / 3..]).collect()
}
