//! The programs that the benchmark makes for itself.

fn church(number: usize) -> String {
    format!(r"(\f.\x.{}x{})", "f (".repeat(number), ")".repeat(number))
}

/// Closed λ-terms, which both sides can run.
pub fn terms() -> Vec<(String, String)> {
    let factorial = format!(
        r"let true = \a.\b.a; false = \a.\b.b;
              zero = \n.n (\z.false) true;
              pred = \n.\f.\x.n (\g.\h.h (g f)) (\u.x) (\u.u);
              times = \m.\n.\f.m (n f);
              fix = \f.(\x.f (x x)) (\x.f (x x))
          in fix (\fac.\n.zero n {} (times n (fac (pred n)))) {}",
        church(1),
        church(6),
    );
    // Numerals whose successor hides its predecessor: no step is under a λ, and nothing is renamed.
    let parity = format!(
        r"let zero = \z.\s.z; succ = \n.\z.\s.s n;
              fix = \f.(\x.f (x x)) (\x.f (x x));
              double = fix (\double.\n.n zero (\m.succ (succ (double m))));
              even = fix (\even.\n.n (\a.\b.a) (\m.\a.\b.even m b a))
          in even ({} double (succ zero))",
        church(11),
    );
    // The numerals use the same two names, so most steps under their λs have to rename.
    let power = format!("{} {}", church(7), church(3));
    [("Church factorial of 6", factorial), ("parity of 2^11, Scott numerals", parity), ("3^7, heavy renaming", power)]
        .map(|(name, term)| (name.to_string(), term))
        .into()
}

pub fn sum(to: u64) -> String {
    format!("(define (sum n) (if (zero? n) 0 (+ n (sum (- n 1)))))\n(sum {to})")
}

pub const COUNTING: &str = "(define (count n) (count (+ n 1)))\n(count 0)";
