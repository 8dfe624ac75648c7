; Shadowing: the inner x belongs to the inner lambda.
(((lambda (x) (lambda (x) x)) 1) 2)
