(define (problem morning) (:domain morning)
  (:init (hungry))
  (:goal (and (fed) (awake))))
