; A tail call leaves nothing waiting. The local function moves to the top level first.
(let loop ([n 3] [product 1])
  (if (zero? n) product (loop (- n 1) (* n product))))
