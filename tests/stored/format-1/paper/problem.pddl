; Written by topq.
(define (problem two-foods-topq)
  (:domain picnic-topq)
  (:objects
  )
  (:init
    (at home)
    (shelved cheese)
    (shelved bread)
    (topq-diverged no)
    (topq-error no)
    (topq-state s0 current)
    (topq-state s1 unseen)
    (topq-state s2 unseen)
    (topq-state s3 unseen)
    (topq-uncovered)
  )
  (:goal (and (at park) (packed cheese) (packed bread) (topq-error no) (topq-uncovered)))
)
