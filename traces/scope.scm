; Static scope reads rate where tax was written; dynamic scope, where it is called.
(let ([rate 2])
  (let ([tax (lambda (n) (* rate n))])
    (let ([rate 5])
      (tax 10))))
