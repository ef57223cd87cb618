; Written by topq.
(define (problem three-rooms-topq)
  (:domain lamps-topq)
  (:objects
  )
  (:init
    (topq-diverged)
    (topq-uncovered)
    (= (total-cost) 0)
  )
  (:goal (and (bright-hall-4) (bright-kitchen-5) (bright-cellar-6) (topq-uncovered)))
  (:metric minimize (total-cost))
)
