; A function that outlives its maker has to carry its environment.
(((lambda (x) (lambda (y) (+ x y))) 5) 4)
