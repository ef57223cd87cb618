(define (problem p) (:objects ) (:init (parked)) (:goal (done)) )
