//! The language's reader, as users of the library have it.

use std::time::Duration;

use lacunary::{Budget, Error, Poly};

use crate::input_forms::PASTED;

#[test]
fn every_pasted_form_parses() {
    for (form, clean) in PASTED {
        assert_eq!(form.parse::<Poly>().unwrap().to_string(), *clean);
    }
}

#[test]
fn a_failure_has_its_place_and_its_cause() {
    let error = "α +\n 2 + * 3".parse::<Poly>().unwrap_err();
    assert_eq!(error.to_string(), "line 2, column 6: expected a value, found `*`");
    assert_eq!("x/0".parse::<Poly>().unwrap_err().cause, Some(Error::DivisionByZero));
    assert!("print(1)".parse::<Poly>().unwrap_err().message.contains("cannot run code"));
    assert!("[x]".parse::<Poly>().unwrap_err().message.contains("not a list"));
    let spent = Budget::default().with_timeout(Duration::ZERO);
    assert!(matches!(Poly::parse("x", &spent).unwrap_err().cause, Some(Error::Timeout(_))));
}

#[test]
fn deep_nesting_does_not_overflow_a_small_stack() {
    let text = format!("{}x{}", "(1 + ".repeat(9000), ")".repeat(9000));
    let thread = std::thread::Builder::new().stack_size(1 << 18);
    let parsed = thread.spawn(move || text.parse::<Poly>()).unwrap().join().unwrap();
    assert_eq!(parsed.unwrap().to_string(), "x + 9000");
}
