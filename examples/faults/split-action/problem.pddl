(define (problem door) (:domain door)
  (:init (key) (card))
  (:goal (opened)))
