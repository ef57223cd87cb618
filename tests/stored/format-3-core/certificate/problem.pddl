; Written by topq.
(define (problem p-topq)
  (:domain d-topq)
  (:objects
  )
  (:init
    (parked)
    (topq-watching)
    (topq-at s0)
    (topq-uncovered)
    (= (total-cost) 0)
  )
  (:goal (and (done) (topq-uncovered)))
  (:metric minimize (total-cost))
)
