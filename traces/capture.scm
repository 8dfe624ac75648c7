; Capture: the x of the argument is free, and must stay free.
((lambda (y) (lambda (x) y)) (lambda (z) x))
