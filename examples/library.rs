use std::time::Duration;

use lacunary::{Budget, Error, Method, Options, Poly, is_power, perfect_power};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let budget = Budget::default().with_timeout(Duration::from_secs(10));
    let h: Poly = "3x^(10^30) - 2x*y^7 + 1".parse()?;
    let f = h.pow(&6.into(), &budget)?;

    let verdict = perfect_power(&f, &Options::default(), &budget)?;
    assert!(verdict.exponent == 6 && verdict.proven);
    assert_eq!(verdict.root.as_ref(), Some(&h));
    println!("f = ({h})^{}", verdict.exponent);

    // A "no" comes with its proof, whatever the method.
    let mut options = Options::default();
    options.method = Method::MonteCarlo;
    let near_miss = f.add(&"x^5 - x^3".parse()?, &budget)?;
    let verdict = is_power(&near_miss, &2.into(), &options, &budget)?;
    assert_eq!(verdict.exponent, 1);
    println!("its neighbour is no square: {}", verdict.refutations[0].reason);

    // What is too large is refused before it starts.
    assert!(matches!(h.pow(&u64::MAX.into(), &budget), Err(Error::Limit(_))));
    Ok(())
}
