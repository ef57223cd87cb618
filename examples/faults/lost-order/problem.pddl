(define (problem errands) (:domain errands)
  (:init (at-home))
  (:goal (and (has-bread) (tidy))))
