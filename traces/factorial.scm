; Recursion leaves work waiting in the context.
(define (fact n)
  (if (zero? n) 1 (* n (fact (- n 1)))))

(fact 3)
