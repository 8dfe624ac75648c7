; A program is stuck when it is no value and no rule applies.
(let ([double (lambda (n) (* 2 n))])
  (+ 1 (double double)))
