(define (problem bell) (:domain bell)
  (:init)
  (:goal (rung)))
