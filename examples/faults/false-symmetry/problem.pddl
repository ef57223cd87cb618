(define (problem keys) (:domain keys)
  (:objects a b)
  (:init)
  (:goal (inside)))
