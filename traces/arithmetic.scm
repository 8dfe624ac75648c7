; Evaluation is leftmost and inside out, and numbers are exact.
(+ (* 2 3) (/ 1 (- 5 2)))
